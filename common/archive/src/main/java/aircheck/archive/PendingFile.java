package aircheck.archive;

import static java.util.Objects.requireNonNull;

import aircheck.model.ContentHash;
import aircheck.model.Segment;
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

/** A file that is being written, and hashed on the way. Closing it before it is published leaves nothing behind. */
public final class PendingFile implements Closeable {
    private final Path temporary;
    private final FileChannel channel;
    private final ContentHash hash = new ContentHash();
    private long size;
    private boolean broken;

    PendingFile(Path folder, String temporaryName) throws IOException {
        DurableFiles.createFolders(folder);
        temporary = folder.resolve(temporaryName);
        channel = FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    }

    /** Named like an unfinished segment, so that the same rules hide it and sweep it away. */
    PendingFile(Path folder) throws IOException {
        this(folder, Segment.temporaryName(Instant.EPOCH, Duration.ZERO, UUID.randomUUID()));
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

    /** Where what has been written so far can be read. */
    Path path() {
        return temporary;
    }

    /** Ends the writing. */
    String finishHash() {
        return hash.finish();
    }

    void publish(Path target) throws IOException {
        if (broken) {
            throw new IOException("a write failed, so the file does not match its hash");
        }
        DurableFiles.createFolders(requireNonNull(target.getParent()));
        DurableFiles.publish(channel, temporary, target);
    }

    @Override
    public void close() throws IOException {
        channel.close();
        Files.deleteIfExists(temporary);
    }
}
