package aircheck.downloader.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparingLong;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import aircheck.model.RequestHeaders;
import aircheck.model.UrlPaths;
import aircheck.model.playlist.Playlist;
import aircheck.model.playlist.Resource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.CookieManager;
import java.net.CookiePolicy;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The downloader's HTTP client. Those of all channels share their connections and cookies. */
public final class HlsClient {
    private static final String USER_AGENT = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";
    private static final Duration CHECK_EVERY = Duration.ofMillis(200);
    private static final int MAX_REDIRECTS = 5;

    private final HttpClient http;
    private final ChannelHeaders headers;

    public HlsClient() {
        this(newHttpClient(), RequestHeaders.NONE);
    }

    private HlsClient(HttpClient http, RequestHeaders headers) {
        this.http = http;
        this.headers = new ChannelHeaders(headers);
    }

    /** A client for one channel. */
    public HlsClient with(RequestHeaders channelHeaders) {
        return new HlsClient(http, channelHeaders);
    }

    /** Says that this is the channel's own server, which gets all of its headers. */
    public void trust(URI address) {
        headers.trust(address);
    }

    /**
     * HTTP/1.1, so that a second request gets a connection of its own and does not share a stalled one. It follows no
     * redirect itself, since it would take every header along.
     */
    private static HttpClient newHttpClient() {
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(Duration.ofSeconds(8))
                .cookieHandler(new CookieManager(null, (from, cookie) -> {
                    // Some servers admit segments by a cookie from the playlist. Java would send it back in a form that
                    // none reads.
                    cookie.setVersion(0);
                    return CookiePolicy.ACCEPT_ORIGINAL_SERVER.shouldAccept(from, cookie);
                }))
                .build();
    }

    /** The host alone, since the path and the query often hold a secret. */
    public static String describe(URI address) {
        return address.getHost() + (address.getPort() < 0 ? "" : ":" + address.getPort());
    }

    public static HttpRequest.Builder request(URI address) {
        HttpRequest.Builder request = HttpRequest.newBuilder(address).header("User-Agent", USER_AGENT);
        String login = address.getUserInfo();
        return login == null
                ? request
                : request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
    }

    public Playlist playlist(HttpRequest request) throws IOException, InterruptedException {
        return playlist(small(request));
    }

    /** Some servers compress a playlist without saying so. */
    public Playlist playlist(Fetched<MemoryBody> fetched) throws IOException {
        byte[] bytes = fetched.body().bytes();
        if (bytes.length > 2 && bytes[0] == 0x1F && bytes[1] == (byte) 0x8B) {
            try (InputStream plain = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
                bytes = plain.readNBytes((int) Limits.PLAYLIST.bytes());
                if (plain.read() >= 0) {
                    throw new TooLargeException(fetched.address(), Limits.PLAYLIST.bytes());
                }
            }
        }
        Playlist playlist = Playlist.parse(bytes, fetched.address());
        headers.learn(playlist, fetched.address());
        return playlist;
    }

    /** Fetches something of the size of a playlist, and throws unless it comes whole. */
    public Fetched<MemoryBody> small(HttpRequest request) throws IOException, InterruptedException {
        HttpRequest packed = HttpRequest.newBuilder(request, (name, value) -> true)
                .setHeader("Accept-Encoding", "gzip")
                .build();
        return follow(packed, null, Limits.PLAYLIST, MemoryBody::new).orThrow();
    }

    public <B extends Body> Fetched<B> get(
            URI address, Resource.@Nullable ByteRange range, Limits limits, Body.Opener<B> opener)
            throws IOException, InterruptedException {
        HttpRequest.Builder request = request(address);
        if (range != null) {
            request.header("Range", "bytes=" + range.offset() + "-" + (range.offset() + range.length() - 1));
        }
        Fetched<B> fetched = follow(request.build(), range, limits, opener);
        // A file that is kept packed is shorter than its ranges say, and only the whole of it can be unpacked.
        if (range != null
                && (fetched.failure() instanceof PackedRangeException
                        || (fetched.failure() instanceof StatusException refused && refused.status() == 416))) {
            fetched.body().close();
            return follow(request(address).build(), range, limits, opener);
        }
        return fetched;
    }

    private <B extends Body> Fetched<B> follow(
            HttpRequest first, Resource.@Nullable ByteRange range, Limits limits, Body.Opener<B> opener)
            throws IOException, InterruptedException {
        HttpRequest request = first;
        for (int redirects = 0; ; redirects++) {
            Fetched<B> fetched = race(headers.addTo(request), range, limits, opener);
            HttpRequest next = redirects < MAX_REDIRECTS && fetched.failure() instanceof StatusException answer
                    ? redirected(request, answer)
                    : null;
            if (next == null) {
                return fetched;
            }
            fetched.body().close();
            headers.redirected(request.uri(), next.uri());
            request = next;
        }
    }

    /** Null unless the answer is a redirect that may be followed. */
    private static @Nullable HttpRequest redirected(HttpRequest request, StatusException answer) {
        if (answer.location().isEmpty()) {
            return null;
        }
        try {
            URI to = UrlPaths.resolve(request.uri(), answer.location().replace(" ", "%20"));
            HttpRequest.Builder next = HttpRequest.newBuilder(
                            request, (name, value) -> !name.equalsIgnoreCase("Authorization"))
                    .uri(to);
            if (to.getPort() > 0xFFFF || (ChannelHeaders.isSecure(request.uri()) && !ChannelHeaders.isSecure(to))) {
                return null;
            }
            if (ChannelHeaders.isSameServer(request.uri(), to)) {
                request.headers().firstValue("Authorization").ifPresent(login -> next.header("Authorization", login));
            }
            return (answer.status() < 307 ? next.GET() : next).build();
        } catch (URISyntaxException | IllegalArgumentException noWebAddress) {
            return null;
        }
    }

    /** The first request to come whole wins. If neither does, the one that got further is returned. */
    private <B extends Body> Fetched<B> race(
            HttpRequest request, Resource.@Nullable ByteRange range, Limits limits, Body.Opener<B> opener)
            throws IOException, InterruptedException {
        List<Transfer<B>> transfers = new ArrayList<>();
        long began = System.nanoTime();
        Transfer<B> winner = null;
        try {
            while (winner == null) {
                if (transfers.isEmpty()
                        || (transfers.size() == 1
                                && System.nanoTime() - began
                                        >= limits.raceAfter().toNanos())) {
                    Transfer<B> transfer = new Transfer<>(request, range, limits, opener.open());
                    transfers.add(transfer);
                    transfer.start(http);
                }
                awaitAny(transfers);
                transfers.forEach(Transfer::enforceLimits);
                winner = winner(transfers);
            }
            return winner.outcome().join();
        } finally {
            for (Transfer<B> transfer : transfers) {
                if (transfer != winner) {
                    transfer.fail(new InterruptedIOException("no longer wanted"));
                    transfer.body().close();
                }
            }
        }
    }

    private static <B extends Body> @Nullable Transfer<B> winner(List<Transfer<B>> transfers) {
        List<Transfer<B>> ended = transfers.stream()
                .filter(transfer -> transfer.outcome().isDone())
                .toList();
        for (Transfer<B> transfer : ended) {
            IOException failure = transfer.outcome().join().failure();
            if (failure == null
                    || failure instanceof TooLargeException
                    || failure instanceof PackedRangeException
                    || (failure instanceof StatusException answer
                            && !answer.location().isEmpty())) {
                return transfer;
            }
        }
        return ended.size() == transfers.size() ? Collections.max(ended, comparingLong(Transfer::received)) : null;
    }

    private static <B extends Body> void awaitAny(List<Transfer<B>> transfers) throws InterruptedException {
        CompletableFuture<?>[] running = transfers.stream()
                .map(Transfer::outcome)
                .filter(outcome -> !outcome.isDone())
                .toArray(CompletableFuture<?>[]::new);
        try {
            if (running.length > 0) {
                CompletableFuture.anyOf(running).get(CHECK_EVERY.toMillis(), MILLISECONDS);
            }
        } catch (TimeoutException stillRunning) {
            // Time to look at the limits.
        } catch (ExecutionException impossible) {
            throw new IllegalStateException("an outcome holds its own failure", impossible);
        }
    }
}
