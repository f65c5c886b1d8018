package aircheck.chat.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** IRC over TCP, with or without TLS. */
final class SocketTransport implements Transport {
    private final URI server;
    private final SSLContext tls;
    private final Socket tcp = new Socket();
    private volatile OutputStream out = OutputStream.nullOutputStream();

    SocketTransport(URI server, SSLContext tls) {
        this.server = server;
        this.tls = tls;
    }

    @Override
    @SuppressWarnings("AddressSelection") // A failed attempt is made again, with a fresh look-up.
    public void run(Runnable opened, LineSplitter lines) throws IOException {
        boolean secure = server.getScheme().equals("ircs");
        int port = server.getPort() >= 0 ? server.getPort() : secure ? 6697 : 6667;
        tcp.connect(new InetSocketAddress(server.getHost(), port), (int) CONNECT_PATIENCE.toMillis());
        tcp.setTcpNoDelay(true);
        Socket socket = secure ? secured(port) : tcp;
        out = socket.getOutputStream();
        opened.run();
        InputStream in = socket.getInputStream();
        byte[] buffer = new byte[1 << 16];
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            lines.feed(buffer, count);
        }
    }

    @Override
    public synchronized void send(String line) throws IOException {
        out.write((line + "\r\n").getBytes(UTF_8));
    }

    @Override
    public void close() {
        try {
            tcp.close();
        } catch (IOException alreadyGone) {
            // As wished.
        }
    }

    /** A plain SSLSocket checks the certificate, but not whose it is. */
    private Socket secured(int port) throws IOException {
        SSLSocket socket = (SSLSocket) tls.getSocketFactory().createSocket(tcp, server.getHost(), port, true);
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        socket.setSSLParameters(parameters);
        socket.startHandshake();
        return socket;
    }
}
