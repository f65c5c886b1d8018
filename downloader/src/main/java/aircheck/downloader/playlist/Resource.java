package aircheck.downloader.playlist;

import java.math.BigInteger;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** Bytes to fetch: an address, perhaps only a part of it, perhaps encrypted. */
public record Resource(
        URI address, @Nullable ByteRange range, @Nullable Encryption encryption) {
    public record ByteRange(long offset, long length) {}

    /** AES-128 in CBC mode. */
    public record Encryption(URI key, BigInteger iv) {}

    /** What tells it from its neighbours even when the server moves it to another host or folder. */
    public String name() {
        String path = address.getRawPath();
        return path.substring(path.lastIndexOf('/') + 1) + (range == null ? "" : "@" + range.offset());
    }
}
