package aircheck.backfiller.replication;

import static java.util.Objects.requireNonNullElse;

import aircheck.model.InvalidInputException;
import aircheck.model.UrlPaths;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.CharConversionException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Asks one peer for things, and believes little: every answer is bounded in size and time, and no redirect is followed. */
final class PeerClient {
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    private static final int LARGEST_LISTING = 16 << 20;
    private static final int CHUNK = 1 << 17;

    /** Nodes say how long a file is. A body that does not is likely endless, and gets little of the disk. */
    private static final int LARGEST_UNANNOUNCED = 32 << 20;

    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(10);
    private static final Duration LONGEST_LISTING = Duration.ofSeconds(60);
    private static final Duration LONGEST_FILE = Duration.ofMinutes(10);

    /** The peer's first answer about a long archive takes it a while. */
    private static final Duration LONGEST_THOUGHT = Duration.ofSeconds(30);

    /** The peer does not have it. */
    static final class AbsentException extends IOException {
        private static final long serialVersionUID = 1;

        AbsentException(String path) {
            super("it has no " + InvalidInputException.printable(path));
        }
    }

    /** An answer that passed its bounds. */
    static final class ExcessException extends IOException {
        private static final long serialVersionUID = 1;

        ExcessException(String message) {
            super(message);
        }
    }

    /** @param names null if they have not changed since the tag that was sent */
    record Tagged(@Nullable List<String> names, String tag) {}

    @FunctionalInterface
    interface Sink {
        void write(ByteBuffer bytes) throws IOException;
    }

    private final URI base;
    private final Optional<String> token;
    private final AtomicLong requests = new AtomicLong();
    private final AtomicLong listingBytes = new AtomicLong();

    /** The token goes only to a peer that has asked for one. */
    private volatile boolean isPrivate;

    PeerClient(URI base, Optional<String> token) {
        this.base = base;
        this.token = token;
    }

    long listingRequests() {
        return requests.get();
    }

    long listingBytes() {
        return listingBytes.get();
    }

    JsonNode json(String path) throws IOException {
        return json(path, open(path, "", LONGEST_THOUGHT));
    }

    List<String> names(String path) throws IOException {
        return names(path, json(path));
    }

    Tagged namesUnless(String path, String knownTag) throws IOException {
        HttpURLConnection answer = open(path, knownTag, LONGEST_THOUGHT);
        if (answer.getResponseCode() == HttpURLConnection.HTTP_NOT_MODIFIED) {
            requests.incrementAndGet();
            answer.getInputStream().close();
            return new Tagged(null, knownTag);
        }
        String tag = requireNonNullElse(answer.getHeaderField("ETag"), "");
        return new Tagged(names(path, json(path, answer)), tag.matches("[!-~]{1,200}") ? tag : "");
    }

    void download(String path, long mostBytes, Throttle throttle, Sink sink) throws IOException {
        read(open("/segments/" + UrlPaths.escape(path), "", LONGEST_SILENCE), mostBytes, LONGEST_FILE, throttle, sink);
    }

    private JsonNode json(String path, HttpURLConnection answer) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        requests.incrementAndGet();
        read(answer, LARGEST_LISTING, LONGEST_LISTING, Throttle.NONE, Channels.newChannel(body)::write);
        listingBytes.addAndGet(body.size());
        try {
            return JSON.readTree(body.toByteArray());
        } catch (JacksonException | CharConversionException malformed) {
            throw new IOException("its answer at " + InvalidInputException.printable(path) + " is not JSON", malformed);
        }
    }

    private static List<String> names(String path, JsonNode listing) throws IOException {
        if (!listing.isArray()) {
            throw new IOException("its answer at " + InvalidInputException.printable(path) + " is not a list");
        }
        return listing.valueStream()
                .filter(JsonNode::isTextual)
                .map(JsonNode::asText)
                .toList();
    }

    private HttpURLConnection open(String path, String knownTag, Duration patience) throws IOException {
        HttpURLConnection request =
                (HttpURLConnection) URI.create(base + path).toURL().openConnection();
        request.setInstanceFollowRedirects(false);
        request.setConnectTimeout(5000);
        request.setReadTimeout((int) patience.toMillis());
        request.setRequestProperty("Accept", "*/*");
        boolean withToken = isPrivate && token.isPresent();
        if (withToken) {
            request.setRequestProperty("Authorization", "Bearer " + token.get());
        }
        if (!knownTag.isEmpty()) {
            request.setRequestProperty("If-None-Match", knownTag);
        }
        int status = request.getResponseCode();
        if (status == HttpURLConnection.HTTP_OK
                || (status == HttpURLConnection.HTTP_NOT_MODIFIED && !knownTag.isEmpty())) {
            return request;
        }
        request.disconnect();
        if (status == HttpURLConnection.HTTP_UNAUTHORIZED && !withToken && token.isPresent()) {
            isPrivate = true;
            return open(path, knownTag, patience);
        }
        if (status == HttpURLConnection.HTTP_NOT_FOUND) {
            throw new AbsentException(path);
        }
        throw new IOException(
                status == HttpURLConnection.HTTP_UNAUTHORIZED
                        ? (withToken ? "it refuses our token" : "it is private")
                                + "; set AIRCHECK_PEER_TOKEN to its token"
                        : "it answered " + status);
    }

    /** Time spent waiting for the throttle is not the peer's fault. */
    private static void read(HttpURLConnection answer, long mostBytes, Duration mostTime, Throttle throttle, Sink sink)
            throws IOException {
        long deadline = System.nanoTime() + mostTime.toNanos();
        long promised = answer.getContentLengthLong();
        long limit = promised < 0 ? Math.min(mostBytes, LARGEST_UNANNOUNCED) : mostBytes;
        byte[] buffer = new byte[promised >= 0 && promised < CHUNK ? (int) promised + 1 : CHUNK];
        long total = 0;
        try {
            InputStream body = answer.getInputStream();
            for (int count = body.read(buffer); count >= 0; count = body.read(buffer)) {
                total += count;
                if (Math.max(total, promised) > limit || System.nanoTime() - deadline > 0) {
                    throw new ExcessException(
                            "it sent over " + (limit >> 20) + " MiB, or took over " + mostTime.toSeconds() + " s");
                }
                sink.write(ByteBuffer.wrap(buffer, 0, count));
                deadline += throttle.pay(count);
            }
            if (total < promised) {
                throw new EOFException("it closed the connection early");
            }
            body.close();
        } catch (IOException failure) {
            answer.disconnect();
            throw failure;
        }
    }
}
