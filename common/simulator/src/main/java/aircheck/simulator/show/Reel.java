package aircheck.simulator.show;

import aircheck.archive.Archive;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** A filmed part of the show, in segments. */
public final class Reel {
    /** One segment, without an init section. */
    public static final class Clip {
        private final byte[] bytes;
        private final Duration duration;

        public Clip(byte[] bytes, Duration duration) {
            this.bytes = bytes;
            this.duration = duration;
        }

        public byte[] bytes() {
            return bytes;
        }

        public Duration duration() {
            return duration;
        }
    }

    @FunctionalInterface
    public interface ClipSink {
        void accept(Clip clip) throws IOException;
    }

    private final byte[] init;
    private final List<Clip> clips;
    private final Duration offset;

    Reel(byte[] init, List<Clip> clips, Duration offset) {
        this.init = init;
        this.clips = List.copyOf(clips);
        this.offset = offset;
    }

    /** Stores the clips of a transport stream end to end, as they come. */
    public static ClipSink storing(Archive archive, StreamId stream, Instant start) {
        AtomicReference<Instant> next = new AtomicReference<>(start);
        return clip -> archive.store(
                stream,
                next.getAndUpdate(time -> time.plus(clip.duration())),
                clip.duration(),
                SegmentType.FULL,
                clip.bytes());
    }

    /** Empty for a transport stream. */
    public byte[] init() {
        return init;
    }

    public List<Clip> clips() {
        return clips;
    }

    /** A segment as the archive holds it, with the init section in front. */
    public byte[] file(int index) {
        byte[] body = clips.get(index).bytes();
        return ByteBuffer.allocate(init.length + body.length)
                .put(init)
                .put(body)
                .array();
    }

    /** Stores the segments as a recorder would have, for a show that began at {@code showStart}. */
    public List<Segment> storeIn(Archive archive, StreamId stream, Instant showStart) throws IOException {
        List<Segment> stored = new ArrayList<>();
        Instant start = showStart.plus(offset);
        for (int i = 0; i < clips.size(); i++) {
            stored.add(archive.store(stream, start, clips.get(i).duration(), SegmentType.FULL, file(i)));
            start = start.plus(clips.get(i).duration());
        }
        return stored;
    }
}
