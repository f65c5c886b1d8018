package aircheck.restreamer.cut;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.PooledByteBufAllocator;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Semaphore;

/**
 * A response body, written from a worker thread no faster than the client reads. The headers go out with
 * the first byte, so a failure before that can still be answered as an error.
 */
final class ResponseStream extends OutputStream {
    private static final int WRITES_IN_FLIGHT = 8;
    private static final Duration LONGEST_STALL = Duration.ofMinutes(2);

    private final HttpServerResponse response;
    private final Map<String, String> headers;
    private final Semaphore room = new Semaphore(WRITES_IN_FLIGHT);
    private volatile boolean failed;
    private volatile boolean begun;

    ResponseStream(HttpServerResponse response, Map<String, String> headers) {
        this.response = response;
        this.headers = headers;
    }

    boolean hasBegun() {
        return begun;
    }

    /** Whether the client has left or stopped reading. */
    boolean isAbandoned() {
        return failed || response.closed();
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    @SuppressWarnings(
            "deprecation") // Vert.x has no other way to take a pooled buffer, which saves a copy of every byte.
    public void write(byte[] bytes, int offset, int length) throws IOException {
        awaitRoom();
        begin();
        ByteBuf chunk = PooledByteBufAllocator.DEFAULT.directBuffer(length).writeBytes(bytes, offset, length);
        response.write(Buffer.buffer(chunk)).onComplete(written -> {
            chunk.release();
            if (written.failed()) {
                failed = true;
            }
            room.release();
        });
    }

    /** Ends the body as a whole one. */
    void finish() {
        begin();
        response.end();
    }

    /** Drops the connection without the last chunk, so that the client cannot take the body for a whole one. */
    void abort() {
        response.reset();
    }

    private void begin() {
        if (!begun) {
            headers.forEach(response::putHeader);
            response.setChunked(true);
            begun = true;
        }
    }

    private void awaitRoom() throws IOException {
        try {
            if (!room.tryAcquire(LONGEST_STALL.toSeconds(), SECONDS)) {
                failed = true;
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            failed = true;
        }
        if (isAbandoned()) {
            throw new IOException("the client has gone");
        }
    }
}
