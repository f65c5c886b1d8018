package aircheck.downloader.fetch;

import java.io.IOException;
import java.net.URI;

/** The server took a byte range from a packed file, where the playlist counts unpacked bytes. */
final class PackedRangeException extends IOException {
    private static final long serialVersionUID = 1;

    PackedRangeException(URI address) {
        super(HlsClient.describe(address) + " sent a byte range that cannot be unpacked");
    }
}
