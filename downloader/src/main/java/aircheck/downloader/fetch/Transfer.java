package aircheck.downloader.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import aircheck.model.ContentDecoder;
import aircheck.model.playlist.Resource;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One request in flight. Once it has ended, nothing more is written to its body. */
final class Transfer<B extends Body> implements HttpResponse.BodySubscriber<Void> {
    private static final int LONGEST_ERROR = 8192;

    /** How much of a packed file may be unpacked and thrown away to reach a byte range. */
    private static final long MAX_UNPACKED_SKIP = 1L << 30;

    /** Stops the unpacking once all that is wanted has come. */
    private static final class EnoughException extends IOException {
        private static final long serialVersionUID = 1;
    }

    private final HttpRequest request;
    private final Resource.@Nullable ByteRange range;
    private final Limits limits;
    private final B body;
    private final MemoryBody error = new MemoryBody();
    private final CompletableFuture<Fetched<B>> outcome = new CompletableFuture<>();
    private final CompletableFuture<Void> drained = new CompletableFuture<>();
    private final long began = System.nanoTime();
    private long lastHeard = began;
    private @Nullable Future<?> exchange;
    private Flow.@Nullable Subscription subscription;
    private @Nullable ContentDecoder decoder;
    private List<String> encodings = List.of();
    private String location = "";
    private int status;
    private boolean endIsMarked;
    private String version = "";
    private boolean hasSurplus;
    private long toSkip;
    private long received;

    Transfer(HttpRequest request, Resource.@Nullable ByteRange range, Limits limits, B body) {
        this.request = request;
        this.range = range;
        this.limits = limits;
        this.body = body;
    }

    void start(HttpClient client) {
        CompletableFuture<HttpResponse<Void>> response = client.sendAsync(request, this::accept);
        synchronized (this) {
            exchange = response;
        }
        var unused = response.whenComplete((answer, failure) -> {
            if (failure == null) {
                finish(answer.uri());
            } else {
                fail(new IOException(
                        HlsClient.describe(request.uri()) + " "
                                + explain(requireNonNullElse(failure.getCause(), failure)),
                        failure));
            }
        });
    }

    CompletableFuture<Fetched<B>> outcome() {
        return outcome;
    }

    B body() {
        return body;
    }

    synchronized long received() {
        return received;
    }

    /** Ends it if it has been silent or slow for too long. */
    void enforceLimits() {
        long now = System.nanoTime();
        long silentSince;
        synchronized (this) {
            silentSince = lastHeard;
        }
        if (now - silentSince > limits.silence().toNanos()) {
            fail(new HttpTimeoutException(HlsClient.describe(request.uri()) + " sent nothing for "
                    + limits.silence().toSeconds() + " s"));
        } else if (now - began > limits.total().toNanos()) {
            fail(new HttpTimeoutException(HlsClient.describe(request.uri()) + " did not finish in "
                    + limits.total().toSeconds() + " s"));
        }
    }

    /** Does nothing if it has already ended. */
    void fail(IOException failure) {
        if (end(request.uri(), failure)) {
            hangUp();
        }
    }

    private synchronized boolean end(URI address, @Nullable IOException failure) {
        if (decoder != null) {
            decoder.close();
        }
        return outcome.complete(new Fetched<>(
                body,
                address,
                Duration.ofNanos(System.nanoTime() - began),
                endIsMarked || range != null,
                version,
                failure));
    }

    /** Outside the lock, because the client takes locks of its own. */
    private void hangUp() {
        Flow.Subscription flow;
        Future<?> sent;
        synchronized (this) {
            flow = subscription;
            sent = exchange;
        }
        if (flow != null) {
            flow.cancel();
        }
        if (sent != null) {
            sent.cancel(true);
        }
    }

    private synchronized HttpResponse.BodySubscriber<Void> accept(HttpResponse.ResponseInfo response) {
        status = response.statusCode();
        lastHeard = System.nanoTime();
        endIsMarked = response.headers().firstValue("Content-Length").isPresent()
                || response.headers().firstValue("Transfer-Encoding").isPresent();
        version =
                response.headers().allValues("ETag") + " " + response.headers().allValues("Last-Modified");
        encodings = response.headers().allValues("Content-Encoding");
        location = response.headers().firstValue("Location").orElse("");
        // A server that ignores Range sends the whole file.
        toSkip = range != null && status == 200 ? range.offset() : 0;
        return this;
    }

    @Override
    public void onSubscribe(Flow.Subscription flow) {
        synchronized (this) {
            subscription = flow;
        }
        flow.request(1);
    }

    @Override
    public void onNext(List<ByteBuffer> chunks) {
        try {
            Flow.Subscription flow = take(chunks);
            if (flow != null) {
                flow.request(1);
            } else {
                finish(request.uri());
                hangUp();
            }
        } catch (IOException failed) {
            fail(named(failed));
        }
    }

    /** Returns whom to ask for more, or null if no more is wanted. */
    private synchronized Flow.@Nullable Subscription take(List<ByteBuffer> chunks) throws IOException {
        lastHeard = System.nanoTime();
        if (outcome.isDone()) {
            return null;
        }
        if (decoder == null) {
            decoder = new ContentDecoder(encodings, limits.bytes(), this::takeUnpacked);
            if (decoder.isLabelled() && toSkip > MAX_UNPACKED_SKIP) {
                throw new TooLargeException(request.uri(), MAX_UNPACKED_SKIP);
            }
        }
        try {
            for (ByteBuffer chunk : chunks) {
                decoder.write(chunk);
            }
            return subscription;
        } catch (EnoughException enough) {
            return null;
        }
    }

    private synchronized void takeUnpacked(ByteBuffer chunk) throws IOException {
        int skipped = (int) Math.min(toSkip, chunk.remaining());
        toSkip -= skipped;
        chunk.position(chunk.position() + skipped);
        long room = (!isSuccess() ? LONGEST_ERROR : range != null ? range.length() : Long.MAX_VALUE) - received;
        hasSurplus = chunk.remaining() > room;
        chunk.limit(chunk.position() + (int) Math.min(room, chunk.remaining()));

        received += chunk.remaining();
        if (isSuccess() && received > limits.bytes()) {
            throw new TooLargeException(request.uri(), limits.bytes());
        }
        (isSuccess() ? body : error).write(chunk);
        if (hasSurplus) {
            throw new EnoughException();
        }
    }

    private synchronized void finish(URI address) {
        if (outcome.isDone()) {
            return;
        }
        try {
            if (!isSuccess()) {
                throw refusal();
            }
            if (decoder != null && !hasSurplus) {
                decoder.finish();
                endIsMarked |= decoder.hasUnpacked();
            }
            boolean isShort = range != null && received < range.length();
            if (status == 206
                    && decoder != null
                    && decoder.isLabelled()
                    && (hasSurplus || isShort || !decoder.hasUnpacked())) {
                throw new PackedRangeException(address);
            }
            if (isShort) {
                throw new EOFException(HlsClient.describe(address) + " closed the connection early");
            }
            body.finish();
            end(address, null);
        } catch (IOException failed) {
            end(address, named(failed));
        }
    }

    private synchronized IOException named(IOException failure) {
        if (!(failure instanceof ContentDecoder.PackingException)) {
            return failure;
        }
        if (!isSuccess()) {
            return refusal();
        }
        return status == 206
                ? new PackedRangeException(request.uri())
                : new IOException(HlsClient.describe(request.uri()) + " " + failure.getMessage());
    }

    private StatusException refusal() {
        return new StatusException(request.uri(), status, new String(error.bytes(), UTF_8), location);
    }

    @Override
    public void onError(Throwable failure) {
        drained.completeExceptionally(failure);
    }

    @Override
    public void onComplete() {
        drained.complete(null);
    }

    @Override
    public CompletionStage<Void> getBody() {
        return drained;
    }

    private boolean isSuccess() {
        return status == 200 || (status == 206 && range != null);
    }

    /** The client's own messages are empty or technical, and those about addresses may hold secrets. */
    private static String explain(Throwable failure) {
        if (failure instanceof ConnectException || failure instanceof HttpConnectTimeoutException) {
            return failure.getCause() instanceof UnresolvedAddressException
                    ? "is not a known host"
                    : "cannot be reached";
        }
        return failure instanceof SSLException
                ? "failed TLS: " + failure.getMessage()
                : "broke off the connection or sent no valid answer";
    }
}
