package aircheck.downloader.recording;

import aircheck.downloader.fetch.Fetched;
import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.fetch.MemoryBody;
import aircheck.downloader.fetch.SegmentFetcher;
import aircheck.downloader.fetch.TooLargeException;
import aircheck.downloader.tracking.Slot;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.container.Media;
import aircheck.model.ContentHash;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.playlist.UnrecordableException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The attempts to store one segment. Until one comes whole, the longest piece of it is kept. */
final class Download {
    private final RecorderContext context;
    private final StreamId stream;
    private final SegmentFetcher fetcher;
    private @Nullable Segment kept;
    private long keptSize = -1;

    Download(RecorderContext context, StreamId stream, SegmentFetcher fetcher) {
        this.context = context;
        this.stream = stream;
        this.fetcher = fetcher;
    }

    /** @param sourceHash of the segment as its server has it, before any sound is joined to it */
    record Stored(Segment segment, String sourceHash) {}

    /** Returns the whole segment, or throws why there is none yet. */
    Stored attempt(Slot slot, @Nullable SoundRendition sound) throws IOException, InterruptedException {
        return sound == null ? asItIs(slot) : joined(slot, sound);
    }

    private Stored joined(Slot slot, SoundRendition sound) throws IOException, InterruptedException {
        Fetched<MemoryBody> video = fetcher.fetch(slot.entry(), MemoryBody::new).orThrow();
        byte[] bytes = video.body().bytes();
        if (!video.endIsMarked() && endsEarly(bytes.clone(), slot.entry().duration())) {
            throw closedEarly(video);
        }
        byte[] joined = sound.join(slot, bytes);
        try (SegmentBody body = new SegmentBody(context.archive(), stream, slot)) {
            body.write(ByteBuffer.wrap(joined));
            return new Stored(keep(body, trust(slot, video.took())), ContentHash.of(bytes));
        }
    }

    private Stored asItIs(Slot slot) throws IOException, InterruptedException {
        Fetched<SegmentBody> fetched =
                fetcher.fetch(slot.entry(), () -> new SegmentBody(context.archive(), stream, slot));
        try (SegmentBody body = fetched.body()) {
            if (body.isWebPage()) {
                throw new IOException(HlsClient.describe(fetched.address()) + " sent a web page in place of a segment");
            }
            IOException failure = fetched.failure();
            if (failure == null
                    && !fetched.endIsMarked()
                    && endsEarly(body.bytes(), slot.entry().duration())) {
                failure = closedEarly(fetched);
            }
            if (failure == null && !body.isEmpty()) {
                Segment segment = keep(body, trust(slot, fetched.took()));
                return new Stored(segment, segment.hash());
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
                    : new IOException(HlsClient.describe(fetched.address()) + " sent an empty segment");
        }
    }

    /** Where HTTP cannot tell that a body is whole, its content must. Old playlists round durations to whole seconds. */
    private static boolean endsEarly(byte[] bytes, Duration stated) {
        boolean transportStream = bytes.length > 0 && bytes[0] == 0x47;
        Duration slack = Duration.ofMillis(stated.toMillis() % 1000 == 0 ? 500 : 150);
        try {
            return (transportStream && bytes.length % 188 != 0)
                    || Media.parse(bytes).length().plus(slack).compareTo(stated) < 0;
        } catch (DamagedMediaException unreadable) {
            return transportStream;
        }
    }

    private static IOException closedEarly(Fetched<?> fetched) {
        return new EOFException(
                HlsClient.describe(fetched.address()) + " closed the connection before the segment's end");
    }

    private SegmentType trust(Slot slot, Duration took) {
        return slot.jumped() || took.compareTo(context.timings().slow()) >= 0 ? SegmentType.SUSPECT : SegmentType.FULL;
    }

    private Segment keep(SegmentBody body, SegmentType type) throws IOException {
        Segment segment = body.commit(type);
        context.listener().stored(segment, body.size());
        if (kept != null && !kept.equals(segment)) {
            context.archive().removeReplaced(kept);
        }
        kept = segment;
        keptSize = body.size();
        return segment;
    }
}
