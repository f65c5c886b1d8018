package aircheck.downloader.fetch;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Where the bytes of one request go. */
public interface Body extends Closeable {
    void write(ByteBuffer bytes) throws IOException;

    /** Says that what has been written so far is an init section, and not yet the segment. */
    default void initEnds() {}

    /** Called once all bytes have come. */
    default void finish() throws IOException {}

    @FunctionalInterface
    interface Opener<B extends Body> {
        B open() throws IOException;
    }
}
