package aircheck.downloader.fetch;

import java.io.IOException;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** A server's answer that is not a success. */
public final class StatusException extends IOException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final String body;

    StatusException(URI address, int status, String body) {
        super(HlsClient.describe(address) + " answered " + status
                + (status / 100 == 3 ? ": too many redirects, or one from https to http" : ""));
        this.status = status;
        this.body = body;
    }

    public int status() {
        return status;
    }

    /** The first few kilobytes of it. */
    public String body() {
        return body;
    }

    public boolean isNotFound() {
        return status == 404 || status == 410;
    }

    /** Whether the failure says that this address will not work again. */
    public static boolean isFinal(@Nullable Throwable failure) {
        return failure instanceof StatusException refused
                && (refused.isNotFound() || refused.status == 401 || refused.status == 403);
    }
}
