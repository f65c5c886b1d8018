package aircheck.downloader.recording;

import static java.util.Comparator.naturalOrder;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import aircheck.downloader.fetch.StatusException;
import aircheck.downloader.recording.FeedFailover.Reason;
import aircheck.downloader.recording.RecordingStatus.State;
import aircheck.downloader.source.OfflineException;
import aircheck.downloader.source.Source;
import aircheck.downloader.tracking.SegmentTracker;
import aircheck.downloader.tracking.Slot;
import aircheck.model.Hour;
import aircheck.model.StreamId;
import aircheck.model.playlist.Entry;
import aircheck.model.playlist.MediaPlaylist;
import aircheck.service.Background;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Records one quality of one channel, broadcast after broadcast, until it is closed. */
public final class Recorder implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Recorder.class);
    private static final String ENDED = "the playlist has ended";
    private static final Duration SHORTEST_STALL = Duration.ofSeconds(10);
    private static final Duration LOOK_UP_EVERY = Duration.ofMillis(200);

    /** After a longer silence, what another variant lists is taken for a new broadcast. */
    private static final Duration LONGEST_FAILOVER = Duration.ofMinutes(2);

    private final RecorderContext context;
    private final StreamId stream;
    private final Source source;
    private final Duration offlinePause;
    private final RecordingStatus status;
    private final SegmentPlacer placer;
    private final Downloads downloads;
    private final AnchorFile anchorFile;
    private final SegmentTracker tracker;
    private final Thread thread;
    private Restarts restarts;
    private int variant;
    private boolean hasEnded;
    private boolean adsNow;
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
        placer = new SegmentPlacer(context, stream);
        downloads = new Downloads(context, stream, status, placer);
        anchorFile = new AnchorFile(context.state(), stream);
        tracker = new SegmentTracker(anchorFile.read().orElse(null));
        restarts = newRestarts();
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

                Duration pause = offlinePause;
                try (FeedFailover failover = new FeedFailover(context, stream, source, placer)) {
                    noteNewestSegment();
                    follow(failover);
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
    private void follow(FeedFailover failover) throws IOException, InterruptedException {
        FeedFailover.Opened opened = failover.open(variant);
        Feed feed = opened.feed();
        MediaPlaylist playlist = begin(opened);
        Future<MediaPlaylist> reload = null;
        IOException failure = null;
        int failures = 0;
        boolean wasLive = false;
        try {
            while (true) {
                boolean broken = failures > 1 || StatusException.isFinal(failure);
                boolean stalled = !playlist.ended() && isOverdue(playlist, SHORTEST_STALL);
                if (playlist.ended()) {
                    // One variant may end while another goes on, or has what this one lacks.
                    boolean justEnded = wasLive && feed.hasBackups() && !failover.isSearching();
                    if (justEnded) {
                        failover.seek(Reason.LATE, feed, playlist);
                        wasLive = false;
                    } else if (feed.hasBackups() && downloads.needsBackup()) {
                        failover.seek(Reason.SEGMENTS_FAIL, feed, playlist);
                    }
                    if (!feed.hasBackups() || !(wasLive || failover.isSearching() || downloads.hasListedWork())) {
                        throw new OfflineException(ENDED);
                    }
                    status.playlistIs(State.OFFLINE, ENDED);
                } else {
                    wasLive = true;
                    report(broken ? failure : null, stalled);
                    Reason reason = broken ? Reason.BROKEN : stalled ? Reason.STALLED : lesserReason(feed, playlist);
                    if (reason == null) {
                        failover.calm();
                    } else {
                        failover.seek(reason, feed, playlist);
                    }
                }
                if (reload == null) {
                    Duration pause = context.timings().reload(playlist);
                    Thread.sleep((failure == null ? pause : context.timings().retry(failures, pause)).toMillis());
                }
                FeedFailover.Opened next = nextFeed(failover, broken || stalled);
                try {
                    if (next != null) {
                        cancel(reload);
                        feed = next.feed();
                        playlist = begin(next);
                    } else {
                        // Off this thread, so that a playlist that hangs does not hold up the search for a backup.
                        reload = reload != null ? reload : context.workers().submit(feed::load);
                        if (!awaitBriefly(reload)) {
                            continue;
                        }
                        playlist = FirstSuccess.result(reload);
                        take(feed, playlist, false);
                    }
                    failure = null;
                    failures = 0;
                } catch (IOException failed) {
                    failure = failed;
                    failures++;
                }
                reload = null;
            }
        } finally {
            cancel(reload);
        }
    }

    /** Why a feed that loads and has not stalled should be replaced all the same. */
    private @Nullable Reason lesserReason(Feed feed, MediaPlaylist playlist) {
        boolean refused = downloads.takeRefusal();
        if (feed.hasBackups() && downloads.needsBackup()) {
            return Reason.SEGMENTS_FAIL;
        }
        if (feed.hasBackups() && isOverdue(playlist, Duration.ZERO)) {
            return Reason.LATE;
        }
        return refused || isOld(feed) || (adsNow && source.hasAdsPerAddress()) ? Reason.RENEWAL : null;
    }

    /** A failed search matters only if the old feed is no use either. */
    private static FeedFailover.@Nullable Opened nextFeed(FeedFailover failover, boolean oldIsUseless)
            throws OfflineException, InterruptedException {
        try {
            return failover.take().orElse(null);
        } catch (OfflineException offline) {
            if (oldIsUseless) {
                throw offline;
            }
            return null;
        } catch (IOException tryAgainLater) {
            return null;
        }
    }

    /** Returns whether it has ended. */
    private static boolean awaitBriefly(Future<?> task) throws InterruptedException {
        try {
            task.get(LOOK_UP_EVERY.toMillis(), MILLISECONDS);
            return true;
        } catch (ExecutionException | TimeoutException notWell) {
            return task.isDone();
        }
    }

    private static void cancel(@Nullable Future<?> task) {
        if (task != null) {
            task.cancel(true);
        }
    }

    private MediaPlaylist begin(FeedFailover.Opened opened) throws InterruptedException {
        boolean failedOver = opened.feed().variant() != variant;
        if (failedOver) {
            variant = opened.feed().variant();
            LOG.infof(
                    "%s is recorded from its %s",
                    stream, variant == 0 ? "primary variant" : "backup variant " + variant);
            // Another server's versions and bytes differ without any restart.
            restarts = newRestarts();
            if ((hasEnded && opened.playlist().ended())
                    || lastGrowth.plus(LONGEST_FAILOVER).isAfter(context.clock().instant())) {
                tracker.failOver();
                if (opened.alignment() != null) {
                    tracker.renumber(
                            opened.alignment().recorded(), opened.alignment().sequence());
                }
            }
        }
        take(opened.feed(), opened.playlist(), failedOver);
        return opened.playlist();
    }

    private void take(Feed feed, MediaPlaylist playlist, boolean failedOver) throws InterruptedException {
        if (restarts.detect(playlist, feed.version())) {
            LOG.infof("%s has started again under the same names", stream);
            tracker.forgetNames();
        }
        Instant now = context.clock().instant();
        // The tracker counts in stated durations, so the time is told to it on that clock.
        List<Slot> slots = tracker.read(playlist, now.minus(placer.drift()));
        placer.listed(slots);
        tracker.anchor().map(anchor -> anchor.movedBy(placer.drift())).ifPresent(anchorFile::write);
        if (downloads.update(slots, feed.sound(), playlist.ended(), failedOver)) {
            lastGrowth = now;
            hasListed = true;
        }
        hasEnded = playlist.ended();
        adsNow = !slots.isEmpty() && slots.get(slots.size() - 1).isAd();
    }

    private Restarts newRestarts() {
        return new Restarts(context.client(), entry -> tracker.slotOf(entry).flatMap(downloads::sourceHash));
    }

    private void noteNewestSegment() {
        if (status.report().state() == State.STARTING) {
            List<Hour> hours = context.archive().hours(stream);
            if (!hours.isEmpty()) {
                context.archive().segments(stream, hours.get(hours.size() - 1)).forEach(status::has);
            }
        }
    }

    private void report(@Nullable IOException failure, boolean stalled) {
        if (failure != null) {
            status.playlistIs(State.FAILING, failure.getMessage());
        } else if (stalled) {
            status.playlistIs(State.FAILING, "the playlist has stopped growing");
        } else {
            status.playlistIs(State.LIVE, adsNow ? "ads are playing, and are not recorded" : null);
        }
    }

    /** Whether nothing new has been listed for two segments and this much more. */
    private boolean isOverdue(MediaPlaylist playlist, Duration grace) {
        Duration longest = playlist.entries().stream()
                .map(Entry::duration)
                .max(naturalOrder())
                .orElse(Duration.ZERO);
        return lastGrowth
                .plus(grace)
                .plus(longest.multipliedBy(2))
                .isBefore(context.clock().instant());
    }

    private boolean isOld(Feed feed) {
        return source.renewAfter()
                .filter(age -> feed.opened().plus(age).isBefore(context.clock().instant()))
                .isPresent();
    }
}
