package aircheck.downloader.recording;

import aircheck.downloader.fetch.SegmentFetcher;
import aircheck.downloader.source.Source;
import aircheck.model.StreamId;
import aircheck.model.playlist.Entry;
import aircheck.model.playlist.MediaPlaylist;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Looks for a new feed, off the recorder's thread, while the old one is still followed. */
final class FeedFailover implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(FeedFailover.class);

    /** Longer than the ads that a new Twitch session begins with. */
    private static final Duration LONGEST_TRIAL = Duration.ofMinutes(3);

    /** Between searches while the old feed still works. */
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

    private final RecorderContext context;
    private final StreamId stream;
    private final Source source;
    private @Nullable Future<Feed> search;
    private Instant notBefore = Instant.MIN;
    private int searches;
    private volatile boolean urgent;

    FeedFailover(RecorderContext context, StreamId stream, Source source) {
        this.context = context;
        this.stream = stream;
        this.source = source;
    }

    /**
     * Starts a search, unless one is running or has just ended.
     *
     * @param oldIsUseless then any feed that loads is better, even one that shows ads
     */
    void seek(boolean oldIsUseless) {
        if (oldIsUseless && !urgent) {
            calm();
        }
        urgent = oldIsUseless;
        if (search == null && !context.clock().instant().isBefore(notBefore)) {
            search = context.workers().submit(this::prove);
        }
    }

    /** Says that all is well, so the next search need not wait. */
    void calm() {
        searches = 0;
        notBefore = Instant.MIN;
        urgent = false;
    }

    /** The proven feed, once there is one. Throws why a search has failed. */
    Optional<Feed> take() throws IOException, InterruptedException {
        if (search == null || !search.isDone()) {
            return Optional.empty();
        }
        Future<Feed> ended = search;
        search = null;
        notBefore = context.clock()
                .instant()
                .plus(context.timings()
                        .retry(++searches + 1, urgent ? context.timings().importantOffline() : LONGEST_PAUSE));
        try {
            return Optional.of(ended.get());
        } catch (ExecutionException failed) {
            LOG.debugf(failed.getCause(), "%s found no new playlist", stream);
            throw failed.getCause() instanceof IOException cause ? cause : new IOException(failed.getCause());
        }
    }

    @Override
    public void close() {
        if (search != null) {
            search.cancel(true);
        }
    }

    /** A feed is proven when it lists the show itself and gives up a segment of it. */
    private Feed prove() throws IOException, InterruptedException {
        Feed feed = new Feed(
                context.client(),
                source.locate(stream.quality()),
                context.clock().instant());
        while (true) {
            MediaPlaylist playlist = feed.load();
            Optional<Entry> newest = playlist.last().filter(entry -> !entry.ad() && !entry.gap());
            if (urgent) {
                return feed;
            }
            if (newest.isPresent()) {
                new SegmentFetcher(context.client()).bytes(newest.get());
                return feed;
            }
            if (playlist.ended()
                    || feed.opened()
                            .plus(LONGEST_TRIAL)
                            .isBefore(context.clock().instant())) {
                throw new IOException("the new playlist never listed the show");
            }
            Thread.sleep(context.timings().reload(playlist).toMillis());
        }
    }
}
