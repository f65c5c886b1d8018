package aircheck.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import aircheck.model.ContentDecoder;
import aircheck.model.InvalidInputException;
import aircheck.model.UrlPaths;
import aircheck.model.playlist.Resource;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.hc.client5.http.DnsResolver;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.jspecify.annotations.Nullable;

/**
 * Downloads from addresses that strangers chose. The client connects only to what the resolver here
 * returns, so each hop is looked up once, checked, and cannot change between the check and the connection.
 */
public final class Fetcher {
    private static final int MOST_REDIRECTS = 5;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    @FunctionalInterface
    public interface Resolver {
        List<InetAddress> resolve(String host) throws UnknownHostException;

        static Resolver system() {
            return host -> List.of(InetAddress.getAllByName(host));
        }
    }

    @FunctionalInterface
    public interface Sink {
        void write(ByteBuffer bytes) throws IOException;
    }

    private record Found(URI address, String type) {}

    /** A playlist's byte ranges count unpacked bytes, so one of a packed file must be taken from the whole of it. */
    private static final class PackedRangeException extends IOException {
        private static final long serialVersionUID = 1;
    }

    private final CloseableHttpClient client;
    private final long mostBytes;
    private final Duration mostTime;

    public Fetcher(Resolver resolver, Predicate<InetAddress> allowed, long mostBytes, Duration mostTime) {
        this.mostBytes = mostBytes;
        this.mostTime = mostTime;
        DnsResolver guard = new DnsResolver() {
            @Override
            public InetAddress[] resolve(String host) throws UnknownHostException {
                List<InetAddress> addresses = resolver.resolve(host);
                if (addresses.isEmpty() || !addresses.stream().allMatch(allowed)) {
                    throw new RefusedException(host + " is not a public address");
                }
                return addresses.toArray(InetAddress[]::new);
            }

            @Override
            public String resolveCanonicalHostname(String host) {
                return host;
            }
        };
        client = HttpClients.custom()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setDnsResolver(guard)
                        .setDefaultConnectionConfig(ConnectionConfig.custom()
                                .setConnectTimeout(10, SECONDS)
                                .build())
                        .build())
                .setConnectionReuseStrategy((request, response, context) -> false)
                .setUserAgent("Aircheck")
                .disableRedirectHandling()
                .disableAutomaticRetries()
                .disableCookieManagement()
                .disableAuthCaching()
                .disableContentCompression()
                .build();
    }

    /** Returns the media type, once the whole body is in the sink. */
    public String fetch(URI address, Predicate<String> wantedType, Sink sink) throws IOException {
        return fetch(address, null, wantedType, sink).type();
    }

    /** Fetches all of something, or a part, whatever its type. Returns its address after redirects. */
    public URI download(URI address, Resource.@Nullable ByteRange part, Sink sink) throws IOException {
        return fetch(address, part, type -> true, sink).address();
    }

    private Found fetch(URI address, Resource.@Nullable ByteRange part, Predicate<String> wantedType, Sink sink)
            throws IOException {
        long deadline = System.nanoTime() + mostTime.toNanos();
        try {
            return follow(address, part, wantedType, sink, deadline);
        } catch (PackedRangeException packed) {
            RangeSink range = new RangeSink(requireNonNull(part), sink);
            Found found = follow(address, null, wantedType, range, deadline);
            range.requireWhole();
            return found;
        }
    }

    private Found follow(
            URI first, Resource.@Nullable ByteRange part, Predicate<String> wantedType, Sink sink, long deadline)
            throws IOException {

        URI address = first;
        for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
            HttpGet request = new HttpGet(requireWeb(address));
            if (part != null) {
                request.setHeader("Range", "bytes=" + part.offset() + "-" + (part.offset() + part.length() - 1));
            }
            CompletableFuture<Boolean> done = new CompletableFuture<>();
            // Cancelling drops the connection: at the deadline, and so that no unwanted body is read to its end.
            var unused = done.completeOnTimeout(false, deadline - System.nanoTime(), NANOSECONDS)
                    .thenRun(request::cancel);
            try {
                ClassicHttpResponse response = client.executeOpen(null, request, null);
                if (!REDIRECTS.contains(response.getCode())) {
                    if (part != null && (response.getCode() == 416 || isPacked(response))) {
                        throw new PackedRangeException();
                    }
                    return new Found(address, save(response, part == null ? 200 : 206, wantedType, sink));
                }
                address = redirected(address, response.getFirstHeader("Location"));
            } catch (IOException | IllegalStateException failure) {
                if (done.isDone()) {
                    throw new RefusedException("it took over " + mostTime.toSeconds() + " s");
                }
                throw failure;
            } finally {
                done.complete(true);
            }
        }
        throw new RefusedException("it redirects over " + MOST_REDIRECTS + " times");
    }

    private String save(ClassicHttpResponse response, int success, Predicate<String> wantedType, Sink sink)
            throws IOException {
        if (response.getCode() != success || response.getEntity() == null) {
            String answer = "it answered " + response.getCode();
            throw response.getCode() >= 500 || response.getCode() == 429
                    ? new IOException(answer)
                    : new RefusedException(answer);
        }
        String type = requireNonNullElse(response.getEntity().getContentType(), "")
                .split(";", 2)[0]
                .strip()
                .toLowerCase(Locale.ROOT);
        if (!wantedType.test(type)) {
            throw new RefusedException("its type is '" + InvalidInputException.printable(type) + "'");
        }
        InputStream body = response.getEntity().getContent();
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        long[] unpacked = {0};
        ContentDecoder.Sink bounded = bytes -> {
            unpacked[0] += bytes.remaining();
            requireWithinLimit(unpacked[0]);
            sink.write(bytes);
        };
        try (ContentDecoder decoder = new ContentDecoder(encodings(response), mostBytes, bounded)) {
            for (int count = body.read(buffer); count >= 0; count = body.read(buffer)) {
                total += count;
                requireWithinLimit(Math.max(total, response.getEntity().getContentLength()));
                decoder.write(ByteBuffer.wrap(buffer, 0, count));
            }
            decoder.finish();
        } catch (ContentDecoder.PackingException unreadable) {
            throw new RefusedException("it " + unreadable.getMessage());
        }
        return type;
    }

    private void requireWithinLimit(long bytes) throws RefusedException {
        if (bytes > mostBytes) {
            throw new RefusedException("it has over " + mostBytes + " bytes");
        }
    }

    private static boolean isPacked(ClassicHttpResponse response) {
        return encodings(response).stream().anyMatch(value -> value.matches("(?i).*(gzip|deflate).*"));
    }

    private static List<String> encodings(ClassicHttpResponse response) {
        return Stream.of(response.getHeaders("Content-Encoding"))
                .map(Header::getValue)
                .toList();
    }

    private static URI redirected(URI from, @Nullable Header location) throws RefusedException {
        if (location == null) {
            throw new RefusedException("it redirects to no address");
        }
        try {
            return UrlPaths.resolve(from, location.getValue().replace(" ", "%20"));
        } catch (URISyntaxException malformed) {
            throw new RefusedException("it redirects to a malformed address");
        }
    }

    private static URI requireWeb(URI address) throws RefusedException {
        boolean web = "http".equalsIgnoreCase(address.getScheme()) || "https".equalsIgnoreCase(address.getScheme());
        if (!web || address.getHost() == null || address.getRawUserInfo() != null || address.getPort() > 0xFFFF) {
            throw new RefusedException("it is not a plain http:// or https:// address");
        }
        return address;
    }
}
