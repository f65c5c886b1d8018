package aircheck.downloader.fetch;

import java.io.IOException;
import java.net.URI;

/** A body that passed its limit. Asking again would not help. */
public final class TooLargeException extends IOException {
    private static final long serialVersionUID = 1;

    TooLargeException(URI address, long limit) {
        super(HlsClient.describe(address) + " sent a body that is too large: over "
                + (limit >= 1 << 20 ? (limit >> 20) + " MiB" : limit + " bytes"));
    }
}
