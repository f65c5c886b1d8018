package aircheck.downloader.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparingLong;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import aircheck.model.playlist.Playlist;
import aircheck.model.playlist.Resource;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.CookieManager;
import java.net.CookiePolicy;
import java.net.URI;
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

/** The downloader's one HTTP client. */
public final class HlsClient {
    private static final String USER_AGENT = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";
    private static final Duration CHECK_EVERY = Duration.ofMillis(200);

    // HTTP/1.1, so that a second request gets a connection of its own and does not share a stalled one.
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .connectTimeout(Duration.ofSeconds(8))
            .cookieHandler(new CookieManager(null, (from, cookie) -> {
                // Some servers admit segments by a cookie from the playlist. Java would send it back in a form that
                // none reads.
                cookie.setVersion(0);
                return CookiePolicy.ACCEPT_ORIGINAL_SERVER.shouldAccept(from, cookie);
            }))
            .build();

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

    /** Some servers compress a playlist without being asked. */
    public static Playlist playlist(Fetched<MemoryBody> fetched) throws IOException {
        byte[] bytes = fetched.body().bytes();
        if (bytes.length > 2 && bytes[0] == 0x1F && bytes[1] == (byte) 0x8B) {
            try (InputStream plain = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
                bytes = plain.readNBytes((int) Limits.PLAYLIST.bytes());
                if (plain.read() >= 0) {
                    throw new TooLargeException(fetched.address(), Limits.PLAYLIST.bytes());
                }
            }
        }
        return Playlist.parse(bytes, fetched.address());
    }

    /** Fetches something of the size of a playlist, and throws unless it comes whole. */
    public Fetched<MemoryBody> small(HttpRequest request) throws IOException, InterruptedException {
        return race(request, null, Limits.PLAYLIST, MemoryBody::new).orThrow();
    }

    public <B extends Body> Fetched<B> get(
            URI address, Resource.@Nullable ByteRange range, Limits limits, Body.Opener<B> opener)
            throws IOException, InterruptedException {
        HttpRequest.Builder request = request(address);
        if (range != null) {
            request.header("Range", "bytes=" + range.offset() + "-" + (range.offset() + range.length() - 1));
        }
        return race(request.build(), range, limits, opener);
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
            if (failure == null || failure instanceof TooLargeException) {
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
