package aircheck.downloader.recording;

import static java.util.Comparator.naturalOrder;
import static java.util.stream.Collectors.toSet;

import aircheck.downloader.fetch.StatusException;
import aircheck.downloader.recording.RecordingStatus.State;
import aircheck.downloader.source.OfflineException;
import aircheck.downloader.source.Source;
import aircheck.downloader.tracking.SegmentTracker;
import aircheck.downloader.tracking.Slot;
import aircheck.model.Hour;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.playlist.Entry;
import aircheck.model.playlist.MediaPlaylist;
import aircheck.service.Background;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Records one quality of one channel, broadcast after broadcast, until it is closed. */
public final class Recorder implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Recorder.class);
    private static final Duration SHORTEST_STALL = Duration.ofSeconds(10);

    private final RecorderContext context;
    private final StreamId stream;
    private final Source source;
    private final Duration offlinePause;
    private final RecordingStatus status;
    private final Downloads downloads;
    private final AnchorFile anchorFile;
    private final SegmentTracker tracker;
    private final Restarts restarts;
    private final Thread thread;
    private boolean hasListed;
    private Instant lastGrowth;

    public Recorder(RecorderContext context, StreamId stream, Source source, boolean important) {
        this.context = context;
        this.stream = stream;
        this.source = source;
        offlinePause = important
                ? context.timings().importantOffline()
                : context.timings().offline();
        status = new RecordingStatus(stream, context.clock());
        downloads = new Downloads(context, stream, status);
        anchorFile = new AnchorFile(context.state(), stream);
        tracker = new SegmentTracker(anchorFile.read().orElse(null));
        restarts = new Restarts(context.client(), entry -> tracker.slotOf(entry).flatMap(downloads::sourceHash));
        lastGrowth = context.clock().instant();
        thread = Background.start("record-" + stream, this::run);
    }

    public RecordingStatus.Report report() {
        return status.report();
    }

    @Override
    public void close() {
        thread.interrupt();
        downloads.close();
    }

    private void run() {
        int failures = 0;
        try {
            while (!Thread.currentThread().isInterrupted()) {
                Instant began = context.clock().instant();
                Duration pause = offlinePause;
                try {
                    noteNewestSegment();
                    follow(new Feed(context.client(), source.locate(stream.quality()), began));
                } catch (OfflineException offline) {
                    status.playlistIs(State.OFFLINE, offline.getMessage());
                    failures = 0;
                    // A broadcast that has only just gone may be back at once.
                    pause = lastGrowth
                                            .plus(offlinePause.multipliedBy(3))
                                            .isAfter(context.clock().instant())
                                    && hasListed
                            ? context.timings().importantOffline()
                            : offlinePause;
                } catch (IOException | UncheckedIOException failure) {
                    status.playlistIs(State.FAILING, failure.getMessage());
                    pause = context.timings().retry(++failures + 1, offlinePause);
                } catch (RuntimeException bug) {
                    LOG.errorf(bug, "%s failed", stream);
                    status.playlistIs(State.FAILING, "an unexpected error; the log has the details");
                }
                Thread.sleep(pause.toMillis());
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    /** Follows one broadcast, from feed to feed. It ends only by throwing. */
    private void follow(Feed first) throws IOException, InterruptedException {
        Feed feed = first;
        MediaPlaylist playlist = feed.load();
        boolean adsNow = take(feed, playlist);
        try (FeedFailover failover = new FeedFailover(context, stream, source)) {
            IOException failure = null;
            int failures = 0;
            while (!playlist.ended()) {
                boolean broken = failures > 1 || StatusException.isFinal(failure);
                boolean stalled = isStalled(playlist);
                report(broken ? failure : null, stalled, adsNow);
                if (broken
                        || stalled
                        || downloads.takeRefusal()
                        || isOld(feed)
                        || (adsNow && source.hasAdsPerAddress())) {
                    failover.seek(broken);
                } else {
                    failover.calm();
                }
                Thread.sleep((failure == null
                                ? context.timings().reload(playlist)
                                : context.timings()
                                        .retry(failures, context.timings().reload(playlist)))
                        .toMillis());
                feed = nextFeed(feed, failover, broken, stalled);
                try {
                    playlist = feed.load();
                    adsNow = take(feed, playlist);
                    failure = null;
                    failures = 0;
                } catch (IOException failed) {
                    failure = failed;
                    failures++;
                }
            }
        }
        throw new OfflineException("the playlist has ended");
    }

    /** A failed search matters only if the old feed is no use either. */
    private static Feed nextFeed(Feed feed, FeedFailover failover, boolean broken, boolean stalled)
            throws OfflineException, InterruptedException {
        try {
            return failover.take().orElse(feed);
        } catch (OfflineException offline) {
            if (broken || stalled) {
                throw offline;
            }
            return feed;
        } catch (IOException tryAgainLater) {
            return feed;
        }
    }

    /** Returns whether the playlist ends in an ad. */
    private boolean take(Feed feed, MediaPlaylist playlist) throws InterruptedException {
        if (restarts.detect(playlist, feed.version())) {
            LOG.infof("%s has started again under the same names", stream);
            tracker.forgetNames();
        }
        Instant now = context.clock().instant();
        List<Slot> slots = tracker.read(playlist, now);
        tracker.anchor().ifPresent(anchorFile::write);
        if (downloads.update(slots, feed.sound(), hasListed ? slot -> false : alreadyStored(slots))) {
            lastGrowth = now;
            hasListed = true;
        }
        return !slots.isEmpty() && slots.get(slots.size() - 1).isAd();
    }

    /** After a restart, the first playlist lists what was stored before it. */
    private Predicate<Slot> alreadyStored(List<Slot> slots) {
        Set<TimeRange> stored = slots.stream()
                .map(slot -> Hour.of(slot.start()))
                .distinct()
                .flatMap(hour -> context.archive().segments(stream, hour).stream())
                .filter(segment -> segment.type() == SegmentType.FULL)
                .map(Segment::range)
                .collect(toSet());
        return slot -> stored.contains(new TimeRange(slot.start(), slot.end()));
    }

    private void noteNewestSegment() {
        if (status.report().state() == State.STARTING) {
            List<Hour> hours = context.archive().hours(stream);
            if (!hours.isEmpty()) {
                context.archive().segments(stream, hours.get(hours.size() - 1)).forEach(status::has);
            }
        }
    }

    private void report(@Nullable IOException failure, boolean stalled, boolean adsNow) {
        if (failure != null) {
            status.playlistIs(State.FAILING, failure.getMessage());
        } else if (stalled) {
            status.playlistIs(State.FAILING, "the playlist has stopped growing");
        } else {
            status.playlistIs(State.LIVE, adsNow ? "ads are playing, and are not recorded" : null);
        }
    }

    private boolean isStalled(MediaPlaylist playlist) {
        Duration longest = playlist.entries().stream()
                .map(Entry::duration)
                .max(naturalOrder())
                .orElse(Duration.ZERO);
        return lastGrowth
                .plus(SHORTEST_STALL)
                .plus(longest.multipliedBy(2))
                .isBefore(context.clock().instant());
    }

    private boolean isOld(Feed feed) {
        return source.renewAfter()
                .filter(age -> feed.opened().plus(age).isBefore(context.clock().instant()))
                .isPresent();
    }
}
