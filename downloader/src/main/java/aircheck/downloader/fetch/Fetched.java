package aircheck.downloader.fetch;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a request ended. The body is the caller's to close.
 *
 * @param address after redirects
 * @param failure null if the body is whole; otherwise the body holds what came before it
 */
public record Fetched<B extends Body>(
        B body, URI address, Duration took, @Nullable IOException failure) {
    public Fetched<B> orThrow() throws IOException {
        if (failure != null) {
            throw failure;
        }
        return this;
    }
}
