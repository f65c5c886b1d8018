package aircheck.downloader.source;

import java.io.IOException;

/** The channel is off the air, which is not a failure. */
public final class OfflineException extends IOException {
    private static final long serialVersionUID = 1;

    public OfflineException(String message) {
        super(message);
    }
}
