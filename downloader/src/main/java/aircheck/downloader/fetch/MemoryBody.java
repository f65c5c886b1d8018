package aircheck.downloader.fetch;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** A body small enough to keep in memory. */
public final class MemoryBody implements Body {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    @Override
    public void write(ByteBuffer chunk) {
        byte[] copy = new byte[chunk.remaining()];
        chunk.get(copy);
        bytes.writeBytes(copy);
    }

    public byte[] bytes() {
        return bytes.toByteArray();
    }

    @Override
    public void close() {}
}
