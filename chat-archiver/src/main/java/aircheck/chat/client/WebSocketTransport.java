package aircheck.chat.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** IRC over a WebSocket. A message may hold several lines, and its last needs no line break. */
final class WebSocketTransport implements Transport {
    /** One for each trust store, since a client cannot be closed and has threads of its own. */
    private static final Map<SSLContext, HttpClient> CLIENTS = new ConcurrentHashMap<>();

    private final URI server;
    private final HttpClient client;
    private final CompletableFuture<WebSocket> socket = new CompletableFuture<>();
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

    WebSocketTransport(URI server, SSLContext tls) {
        this.server = server;
        client = CLIENTS.computeIfAbsent(
                tls, context -> HttpClient.newBuilder().sslContext(context).build());
    }

    @Override
    public void run(Runnable opened, LineSplitter lines) throws IOException, InterruptedException {
        try {
            WebSocket connected = client.newWebSocketBuilder()
                    .connectTimeout(CONNECT_PATIENCE)
                    .buildAsync(server, new Listener(lines))
                    .get();
            socket.complete(connected);
            try {
                opened.run();
                connected.request(1);
                ended.get();
            } finally {
                connected.abort();
            }
        } catch (ExecutionException failed) {
            throw failed.getCause() instanceof IOException cause ? cause : new IOException(failed.getCause());
        }
    }

    @Override
    public synchronized void send(String line) throws IOException {
        try {
            socket.thenCompose(open -> open.sendText(line + "\r\n", true))
                    .orTimeout(CONNECT_PATIENCE.toSeconds(), SECONDS)
                    .join();
        } catch (CompletionException failed) {
            throw new IOException("the WebSocket takes no more", failed);
        }
    }

    @Override
    public void close() {
        ended.complete(true);
    }

    private final class Listener implements WebSocket.Listener {
        private final LineSplitter lines;

        Listener(LineSplitter lines) {
            this.lines = lines;
        }

        @Override
        public void onOpen(WebSocket opened) {
            // Nothing is asked for until the login has been sent.
        }

        @Override
        public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
            return onBinary(from, ByteBuffer.wrap(text.toString().getBytes(UTF_8)), last);
        }

        @Override
        public @Nullable CompletionStage<?> onBinary(WebSocket from, ByteBuffer data, boolean last) {
            byte[] bytes = new byte[data.remaining()];
            data.get(bytes);
            lines.feed(bytes, bytes.length);
            if (last) {
                lines.endLine();
            }
            from.request(1);
            return null;
        }

        @Override
        public @Nullable CompletionStage<?> onClose(WebSocket from, int status, String reason) {
            ended.complete(true);
            return null;
        }

        @Override
        public void onError(WebSocket from, Throwable failure) {
            ended.completeExceptionally(failure);
        }
    }
}
