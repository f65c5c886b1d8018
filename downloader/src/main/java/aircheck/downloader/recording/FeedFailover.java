package aircheck.downloader.recording;

import aircheck.downloader.fetch.SegmentFetcher;
import aircheck.downloader.source.Source;
import aircheck.downloader.tracking.FootageClock;
import aircheck.model.StreamId;
import aircheck.model.playlist.Entry;
import aircheck.model.playlist.MediaPlaylist;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Looks for a new feed, among the backups and at new addresses, while the old one is still followed. */
final class FeedFailover implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(FeedFailover.class);

    /** Longer than the ads that a new Twitch session begins with. */
    private static final Duration LONGEST_TRIAL = Duration.ofMinutes(3);

    /** Between searches while the old feed still works. */
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

    /** What is wrong with the old feed, the gravest last. */
    enum Reason {
        /** Its address is old, is refused segments or shows ads. The same variant is sought at a new one. */
        RENEWAL,
        SEGMENTS_FAIL,
        /** Its next segment is overdue or it has ended, which matters only if a backup goes on. */
        LATE,
        STALLED,
        /** Any feed that loads is better, even one that shows ads. */
        BROKEN
    }

    /** A feed, and what it has just listed. */
    record Opened(
            Feed feed, MediaPlaylist playlist, @Nullable BackupAlignment alignment) {}

    private final RecorderContext context;
    private final StreamId stream;
    private final Source source;
    private final SegmentPlacer placer;
    private @Nullable Future<Opened> search;
    private Reason searchReason = Reason.RENEWAL;
    private Instant notBefore = Instant.MIN;
    private int searches;
    private volatile Reason reason = Reason.RENEWAL;

    FeedFailover(RecorderContext context, StreamId stream, Source source, SegmentPlacer placer) {
        this.context = context;
        this.stream = stream;
        this.source = source;
        this.placer = placer;
    }

    /** The first feed that loads, beginning with the variant that was last followed. */
    Opened open(int lastVariant) throws IOException, InterruptedException {
        return FirstSuccess.of(
                withBackups(locate(lastVariant))
                        .<Callable<Opened>>map(feed -> () -> load(feed, lastVariant))
                        .toList(),
                context.workers());
    }

    /** Starts a search, unless one is running or has just ended. */
    void seek(Reason why, Feed old, MediaPlaylist lastListed) {
        if (why.compareTo(reason) > 0) {
            searches = 0;
            notBefore = Instant.MIN;
        }
        reason = why;
        if (search == null && !context.clock().instant().isBefore(notBefore)) {
            searchReason = why;
            search = context.workers().submit(() -> find(why, old, lastListed));
        }
    }

    /** Says that all is well, so the next search need not wait. */
    void calm() {
        searches = 0;
        notBefore = Instant.MIN;
        reason = Reason.RENEWAL;
        if (searchReason == Reason.LATE) {
            close();
        }
    }

    boolean isSearching() {
        return search != null;
    }

    /** The proven feed, once there is one. Throws why a search has failed. */
    Optional<Opened> take() throws IOException, InterruptedException {
        if (search == null || !search.isDone()) {
            return Optional.empty();
        }
        Future<Opened> ended = search;
        search = null;
        Duration longest = reason == Reason.BROKEN ? context.timings().importantOffline() : LONGEST_PAUSE;
        notBefore = context.clock().instant().plus(context.timings().retry(++searches + 1, longest));
        try {
            return Optional.of(FirstSuccess.result(ended));
        } catch (IOException failed) {
            LOG.debugf(failed, "%s found no new playlist", stream);
            throw failed;
        }
    }

    @Override
    public void close() {
        if (search != null) {
            search.cancel(true);
            search = null;
        }
    }

    /** The known backups go first, since the master playlist is often on the server that has failed. */
    private Opened find(Reason why, Feed old, MediaPlaylist lastListed) throws IOException, InterruptedException {
        if (why == Reason.RENEWAL) {
            return prove(locate(old.variant()), old, null);
        }
        MediaPlaylist toPass = why == Reason.SEGMENTS_FAIL ? null : lastListed;
        List<Callable<Opened>> ways = new ArrayList<>(trials(old.backups().stream(), old, toPass));
        if (why != Reason.LATE) {
            ways.add(() -> FirstSuccess.of(trials(withBackups(locate(old.variant())), old, toPass), context.workers()));
        }
        return FirstSuccess.of(ways, context.workers());
    }

    private List<Callable<Opened>> trials(Stream<Feed> feeds, Feed old, @Nullable MediaPlaylist toPass) {
        return feeds.<Callable<Opened>>map(
                        feed -> () -> prove(feed, old, feed.variant() == old.variant() ? null : toPass))
                .toList();
    }

    /**
     * A feed is proven when it lists the show itself and gives up a segment of it.
     *
     * @param toPass a listing that has stopped, so that the feed must be ahead of it or be seen to grow
     */
    private Opened prove(Feed feed, Feed old, @Nullable MediaPlaylist toPass) throws IOException, InterruptedException {
        Instant began = context.clock().instant();
        Opened first = load(feed, old.variant());
        Duration trial = toPass == null
                ? LONGEST_TRIAL
                : toPass.last()
                        .map(Entry::duration)
                        .orElse(Duration.ZERO)
                        .multipliedBy(2)
                        .plusSeconds(1);
        for (MediaPlaylist playlist = first.playlist(); ; playlist = feed.load()) {
            Opened opened = new Opened(feed, playlist, first.alignment());
            if (reason == Reason.BROKEN) {
                return opened;
            }
            Optional<Entry> newest = playlist.last().filter(entry -> !entry.ad() && !entry.gap());
            if (newest.isPresent()
                    && (toPass == null
                            || isAhead(playlist, first.playlist(), 0)
                            || isAhead(
                                    playlist,
                                    toPass,
                                    first.alignment() == null
                                            ? 0
                                            : first.alignment().shift()))) {
                new SegmentFetcher(context.client()).bytes(newest.get());
                SoundRendition sound = feed.sound();
                if (sound != null && toPass == null && feed.variant() != old.variant()) {
                    sound.prove();
                }
                return opened;
            }
            if (playlist.ended() || began.plus(trial).isBefore(context.clock().instant())) {
                throw new IOException("the new playlist never listed the show");
            }
            Thread.sleep(context.timings().reload(playlist).toMillis());
        }
    }

    private static boolean isAhead(MediaPlaylist playlist, MediaPlaylist other, long shift) {
        Entry last = playlist.last().orElseThrow();
        List<Instant> dates = playlist.dates();
        List<Instant> otherDates = other.dates();
        if (dates.isEmpty() || otherDates.isEmpty()) {
            return other.last()
                    .filter(entry -> entry.sequence() + shift >= last.sequence())
                    .isEmpty();
        }
        return dates.get(dates.size() - 1)
                .minus(last.duration().dividedBy(2))
                .isAfter(otherDates.get(otherDates.size() - 1));
    }

    private Opened load(Feed feed, int lastVariant) throws IOException, InterruptedException {
        MediaPlaylist playlist = feed.load();
        Optional<FootageClock.Landmark> known = placer.landmark();
        return new Opened(
                feed,
                playlist,
                feed.variant() == lastVariant || known.isEmpty()
                        ? null
                        : BackupAlignment.find(known.get(), playlist, new SegmentFetcher(context.client()))
                                .orElse(null));
    }

    private Feed locate(int variant) throws IOException, InterruptedException {
        List<Source.Location> locations = source.locate(stream.quality());
        return new Feed(
                context,
                locations,
                variant < locations.size() ? variant : 0,
                context.clock().instant());
    }

    private static Stream<Feed> withBackups(Feed feed) {
        return Stream.concat(Stream.of(feed), feed.backups().stream());
    }
}
