package aircheck.simulator.chat;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Locale;

/** One client's link. If it opens with an HTTP request it becomes a WebSocket (RFC 6455). */
final class Wire {
    private static final String WEBSOCKET_GUID = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

    private final Socket socket;
    private final DataInputStream in;
    private boolean webSocket;

    Wire(Socket socket) throws IOException {
        this.socket = socket;
        socket.setTcpNoDelay(true);
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    }

    /** Throws at the end of the link. */
    String read() throws IOException {
        if (webSocket) {
            return readFrame();
        }
        String line = readLine();
        if (!line.startsWith("GET ")) {
            return line;
        }
        upgrade();
        return readFrame();
    }

    /** Over a WebSocket, the bytes are one message. */
    synchronized void write(byte[] bytes) throws IOException {
        ByteBuffer frame = ByteBuffer.allocate(bytes.length + 10);
        if (webSocket && bytes.length < 126) {
            frame.put((byte) 0x81).put((byte) bytes.length);
        } else if (webSocket && bytes.length < 1 << 16) {
            frame.put((byte) 0x81).put((byte) 126).putShort((short) bytes.length);
        } else if (webSocket) {
            frame.put((byte) 0x81).put((byte) 127).putLong(bytes.length);
        }
        socket.getOutputStream().write(frame.put(bytes).array(), 0, frame.position());
    }

    void close() {
        try {
            socket.close();
        } catch (IOException alreadyGone) {
            // As wished.
        }
    }

    private void upgrade() throws IOException {
        String key = "";
        for (String header = readLine(); !header.isEmpty(); header = readLine()) {
            key = header.toLowerCase(Locale.ROOT).startsWith("sec-websocket-key:")
                    ? header.split(":", 2)[1].strip()
                    : key;
        }
        try {
            String accept = Base64.getEncoder()
                    .encodeToString(
                            MessageDigest.getInstance("SHA-1").digest((key + WEBSOCKET_GUID).getBytes(US_ASCII)));
            write(
                    ("HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: "
                                    + accept + "\r\n\r\n")
                            .getBytes(US_ASCII));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every Java runtime has SHA-1", impossible);
        }
        webSocket = true;
    }

    private String readLine() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (byte next = in.readByte(); next != '\n'; next = in.readByte()) {
            line.write(next);
        }
        return line.toString(UTF_8).stripTrailing();
    }

    private String readFrame() throws IOException {
        in.readByte();
        int length = in.readByte() & 0x7F;
        byte[] text = new byte[length == 126 ? in.readUnsignedShort() : length];
        byte[] mask = in.readNBytes(4);
        in.readFully(text);
        for (int i = 0; i < text.length; i++) {
            text[i] ^= mask[i % 4];
        }
        return new String(text, UTF_8).stripTrailing();
    }
}
