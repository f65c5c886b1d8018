package aircheck.archive;

import aircheck.model.Hour;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;

/** A segment that is being written. Closing it without a commit leaves nothing behind. */
public final class PendingSegment implements Closeable {
    private final Archive archive;
    private final StreamId stream;
    private final Instant start;
    private final Duration duration;
    private final PendingFile file;

    PendingSegment(Archive archive, StreamId stream, Instant start, Duration duration) throws IOException {
        this.archive = archive;
        this.stream = stream;
        this.start = start;
        this.duration = duration;
        file = new PendingFile(
                archive.folder(stream, Hour.of(start)), Segment.temporaryName(start, duration, UUID.randomUUID()));
    }

    public void write(ByteBuffer bytes) throws IOException {
        file.write(bytes);
    }

    public long size() {
        return file.size();
    }

    /** What has been written so far. */
    public byte[] bytes() throws IOException {
        return Files.readAllBytes(file.path());
    }

    /** Makes the bytes durable under the name that their hash gives. */
    public Segment commit(SegmentType type) throws IOException {
        return commit(type, start, duration);
    }

    /** The same for a segment whose content has shown its time better. */
    public Segment commit(SegmentType type, Instant trueStart, Duration trueDuration) throws IOException {
        Segment segment = Segment.of(stream, trueStart, trueDuration, type, file.finishHash());
        file.publish(archive.file(segment));
        return segment;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
