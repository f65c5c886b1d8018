package aircheck.archive;

import aircheck.model.ContentHash;
import aircheck.model.Hour;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;

/** A segment that is being written. Closing it without a commit leaves nothing behind. */
public final class PendingSegment implements Closeable {
    private final Archive archive;
    private final StreamId stream;
    private final Instant start;
    private final Duration duration;
    private final Path temporary;
    private final FileChannel channel;
    private final ContentHash hash = new ContentHash();
    private long size;
    private boolean broken;

    PendingSegment(Archive archive, StreamId stream, Instant start, Duration duration) throws IOException {
        this.archive = archive;
        this.stream = stream;
        this.start = start;
        this.duration = duration;
        Path folder = archive.folder(stream, Hour.of(start));
        DurableFiles.createFolders(folder);
        temporary = folder.resolve(Segment.temporaryName(start, duration, UUID.randomUUID()));
        channel = FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    }

    public void write(ByteBuffer bytes) throws IOException {
        int length = bytes.remaining();
        hash.update(bytes.duplicate());
        try {
            DurableFiles.writeFully(channel, bytes);
        } catch (IOException failed) {
            broken = true;
            throw failed;
        }
        size += length;
    }

    public long size() {
        return size;
    }

    /** Makes the bytes durable under the name that their hash gives. */
    public Segment commit(SegmentType type) throws IOException {
        if (broken) {
            throw new IOException("a write failed, so the file does not match its hash");
        }
        Segment segment = Segment.of(stream, start, duration, type, hash.finish());
        DurableFiles.publish(channel, temporary, archive.file(segment));
        return segment;
    }

    @Override
    public void close() throws IOException {
        channel.close();
        Files.deleteIfExists(temporary);
    }
}
