package aircheck.chat.client;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import javax.net.ssl.SSLContext;

/** Carries lines to and from the server. */
interface Transport extends Closeable {
    Duration CONNECT_PATIENCE = Duration.ofSeconds(10);

    static Transport of(URI server, SSLContext tls) {
        return server.getScheme().startsWith("ws")
                ? new WebSocketTransport(server, tls)
                : new SocketTransport(server, tls);
    }

    /** Connects, calls {@code opened}, and feeds what comes until the link ends. */
    void run(Runnable opened, LineSplitter lines) throws IOException, InterruptedException;

    void send(String line) throws IOException;

    /** Drops the link at once, from any thread. */
    @Override
    void close();
}
