package aircheck.downloader.fetch;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a request ended. The body is the caller's to close.
 *
 * @param address after redirects
 * @param endIsMarked false if only the closing of the connection marked the end, so that a loss would look the same
 * @param version its {@code ETag} and {@code Last-Modified}
 * @param failure null if the body is whole; otherwise the body holds what came before it
 */
public record Fetched<B extends Body>(
        B body,
        URI address,
        Duration took,
        boolean endIsMarked,
        String version,
        @Nullable IOException failure) {
    <C extends Body> Fetched<C> with(C other) {
        return new Fetched<>(other, address, took, endIsMarked, version, failure);
    }

    public Fetched<B> orThrow() throws IOException {
        if (failure != null) {
            throw failure;
        }
        return this;
    }
}
