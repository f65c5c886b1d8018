package aircheck.downloader.fetch;

import java.io.IOException;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** A server's answer that is not a success. */
public final class StatusException extends IOException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final String body;
    private final String location;

    StatusException(URI address, int status, String body, String location) {
        super(HlsClient.describe(address) + " answered " + status
                + (status / 100 == 3 ? ": too many redirects, or one from https to http" : ""));
        this.status = status;
        this.body = body;
        this.location = location;
    }

    /** Where it redirects to; empty if it does not. */
    String location() {
        return status == 301 || status == 302 || status == 303 || status == 307 || status == 308 ? location : "";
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
