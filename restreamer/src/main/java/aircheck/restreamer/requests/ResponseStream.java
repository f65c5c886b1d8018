package aircheck.restreamer.requests;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.net.impl.ConnectionBase;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/**
 * A response body, written from a worker thread no faster than the client reads. The headers go out with
 * the first byte, so a failure before that can still be answered as an error.
 */
final class ResponseStream extends OutputStream {
    private static final int WRITES_IN_FLIGHT = 6;
    private static final int CHUNK_BYTES = 256 << 10;
    private static final Duration LONGEST_STALL = Duration.ofMinutes(2);

    private final HttpServerResponse response;
    private final Supplier<Map<String, String>> headers;
    private final Semaphore room = new Semaphore(WRITES_IN_FLIGHT);
    /** Chunks that have been sent, for reuse. They are too large for Netty's pool. */
    private final Deque<ByteBuf> spare = new ArrayDeque<>();

    private boolean closed;
    private volatile boolean failed;
    private volatile boolean begun;

    ResponseStream(HttpServerResponse response, Supplier<Map<String, String>> headers) {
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
            "deprecation") // Vert.x has no other way to take a native buffer, which saves a copy of every byte.
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; done += CHUNK_BYTES) {
            awaitRoom();
            begin();
            ByteBuf chunk = takeChunk().writeBytes(bytes, offset + done, Math.min(CHUNK_BYTES, length - done));
            response.write(Buffer.buffer(chunk)).onComplete(written -> giveBack(chunk, written.succeeded()));
        }
    }

    /** Frees the buffers. The response is ended by {@link #finish} or {@link #abort}. */
    @Override
    public synchronized void close() {
        closed = true;
        spare.forEach(ByteBuf::release);
        spare.clear();
    }

    private synchronized ByteBuf takeChunk() {
        return spare.isEmpty()
                ? Unpooled.directBuffer(CHUNK_BYTES)
                : spare.pop().clear();
    }

    private synchronized void giveBack(ByteBuf chunk, boolean sent) {
        if (!sent) {
            failed = true;
        }
        if (closed) {
            chunk.release();
        } else {
            spare.push(chunk);
        }
        room.release();
    }

    /** Ends the body as a whole one. */
    void finish() {
        begin();
        response.end();
    }

    /** Drops the connection without the last chunk, so that the client cannot take the body for a whole one. */
    void abort(HttpConnection connection) {
        // Vert.x's own close waits for pending writes, and the framework would add the last chunk to them meanwhile.
        ((ConnectionBase) connection).channelHandlerContext().close().awaitUninterruptibly();
    }

    private void begin() {
        if (!begun) {
            headers.get().forEach(response::putHeader);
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
