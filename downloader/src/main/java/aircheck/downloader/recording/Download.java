package aircheck.downloader.recording;

import aircheck.downloader.fetch.Fetched;
import aircheck.downloader.fetch.MemoryBody;
import aircheck.downloader.fetch.SegmentFetcher;
import aircheck.downloader.fetch.TooLargeException;
import aircheck.downloader.fetch.Web;
import aircheck.downloader.ledger.Slot;
import aircheck.downloader.playlist.UnrecordableException;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The attempts to store one segment. Until one comes whole, the longest piece of it is kept. */
final class Download {
    private final Studio studio;
    private final StreamId stream;
    private final SegmentFetcher fetcher;
    private @Nullable Segment kept;
    private long keptSize = -1;

    Download(Studio studio, StreamId stream, SegmentFetcher fetcher) {
        this.studio = studio;
        this.stream = stream;
        this.fetcher = fetcher;
    }

    /** Returns the whole segment, or throws why there is none yet. */
    Segment attempt(Slot slot, @Nullable SoundRendition sound) throws IOException, InterruptedException {
        if (sound != null) {
            Fetched<MemoryBody> video =
                    fetcher.fetch(slot.entry(), MemoryBody::new).orThrow();
            byte[] joined = sound.join(slot, video.body().bytes());
            try (SegmentBody body = new SegmentBody(studio.archive(), stream, slot)) {
                body.write(ByteBuffer.wrap(joined));
                return keep(body, trust(slot, video.took()));
            }
        }
        Fetched<SegmentBody> fetched =
                fetcher.fetch(slot.entry(), () -> new SegmentBody(studio.archive(), stream, slot));
        try (SegmentBody body = fetched.body()) {
            IOException failure = fetched.failure();
            if (failure == null && !body.isEmpty()) {
                return keep(body, trust(slot, fetched.took()));
            }
            boolean cutShort = !body.isEmpty()
                    && !(failure instanceof DiskException
                            || failure instanceof TooLargeException
                            || failure instanceof UnrecordableException);
            if ((failure == null || cutShort) && body.size() > keptSize) {
                keep(body, cutShort ? SegmentType.PARTIAL : SegmentType.SUSPECT);
            }
            throw failure != null
                    ? failure
                    : new IOException(Web.describe(fetched.address()) + " sent an empty segment");
        }
    }

    private SegmentType trust(Slot slot, Duration took) {
        return slot.jumped() || took.compareTo(studio.pace().slow()) >= 0 ? SegmentType.SUSPECT : SegmentType.FULL;
    }

    private Segment keep(SegmentBody body, SegmentType type) throws IOException {
        Segment segment = body.commit(type);
        studio.listener().stored(segment, body.size());
        if (kept != null && !kept.equals(segment)) {
            studio.archive().removeReplaced(kept);
        }
        kept = segment;
        keptSize = body.size();
        return segment;
    }
}
