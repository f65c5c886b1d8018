package aircheck.model;

import static java.util.Objects.requireNonNull;

import aircheck.model.ContentDecoder.PackingException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** One layer of gzip (RFC 1952), or of deflate with or without its zlib wrapper (RFC 1950, 1951), fed in any pieces. */
final class PackedLayer {
    private static final int BUFFER_BYTES = 32 << 10;
    private static final int MAX_HEADER_BYTES = 128 << 10;
    private static final int TRAILER_BYTES = 8;

    private enum Part {
        HEADER,
        DATA,
        TRAILER,
        /** Labelled as gzip, but a proxy has unpacked it already. */
        PLAIN,
        PADDING
    }

    private final boolean gzip;
    private final long maxBytes;
    private final ContentDecoder.Sink sink;
    private final CRC32 checksum = new CRC32();
    private ByteBuffer unread = ByteBuffer.allocate(0);
    private @Nullable Inflater inflater;
    private Part part = Part.HEADER;
    private boolean anyEnded;
    private long total;

    PackedLayer(boolean gzip, long maxBytes, ContentDecoder.Sink sink) {
        this.gzip = gzip;
        this.maxBytes = maxBytes;
        this.sink = sink;
    }

    void write(ByteBuffer bytes) throws IOException {
        unread = ByteBuffer.allocate(unread.remaining() + bytes.remaining())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(unread)
                .put(bytes)
                .flip();
        boolean more = true;
        while (more && unread.hasRemaining()) {
            more = switch (part) {
                case HEADER -> readHeader();
                case DATA -> inflate();
                case TRAILER -> readTrailer();
                case PLAIN, PADDING -> passOn();
            };
        }
    }

    boolean isComplete() {
        return anyEnded && (part == Part.PADDING || (part == Part.HEADER && unread.remaining() < 2));
    }

    void finish() throws PackingException {
        boolean empty = part == Part.HEADER && !unread.hasRemaining();
        if (!isComplete() && !empty && part != Part.PLAIN) {
            throw new PackingException("sent a packed answer that breaks off");
        }
    }

    void close() {
        if (inflater != null) {
            inflater.end();
            inflater = null;
        }
    }

    private boolean readHeader() throws PackingException {
        if (unread.remaining() < 2) {
            return false;
        }
        int opening = Short.toUnsignedInt(Short.reverseBytes(unread.getShort(unread.position())));
        if (gzip && opening != 0x1F8B) {
            part = anyEnded ? Part.PADDING : Part.PLAIN;
            return true;
        }
        int end = gzip ? gzipHeaderEnd() : unread.position();
        if (end > unread.limit()) {
            if (unread.remaining() > MAX_HEADER_BYTES) {
                throw damaged();
            }
            return false;
        }
        unread.position(end);
        boolean zlib = !gzip && (opening & 0x8F00) == 0x0800 && opening % 31 == 0;
        inflater = new Inflater(!zlib);
        checksum.reset();
        part = Part.DATA;
        return true;
    }

    /** Past the limit if it has not all come. The flags are FEXTRA, FNAME, FCOMMENT and FHCRC (RFC 1952 2.3.1). */
    private int gzipHeaderEnd() {
        int at = unread.position() + 10;
        int flags = at > unread.limit() ? 0 : unread.get(unread.position() + 3);
        if ((flags & 4) != 0) {
            at += 2 + (at + 2 > unread.limit() ? 0 : Short.toUnsignedInt(unread.getShort(at)));
        }
        for (int texts = Integer.bitCount(flags & (8 | 16)); texts > 0; texts--) {
            while (at < unread.limit() && unread.get(at) != 0) {
                at++;
            }
            at++;
        }
        return at + (flags & 2);
    }

    private boolean inflate() throws IOException {
        Inflater running = requireNonNull(inflater);
        running.setInput(unread);
        byte[] buffer = new byte[BUFFER_BYTES];
        try {
            for (int count = running.inflate(buffer); count > 0; count = running.inflate(buffer)) {
                total += count;
                if (total > maxBytes) {
                    throw new PackingException("sent an answer that unpacks to over " + (maxBytes >> 20) + " MiB");
                }
                checksum.update(buffer, 0, count);
                sink.write(ByteBuffer.wrap(buffer, 0, count));
            }
        } catch (DataFormatException broken) {
            throw damaged();
        }
        if (running.needsDictionary()) {
            throw damaged();
        }
        if (running.finished()) {
            close();
            anyEnded |= !gzip;
            part = gzip ? Part.TRAILER : Part.PADDING;
        }
        return true;
    }

    private boolean readTrailer() throws PackingException {
        if (unread.remaining() < TRAILER_BYTES) {
            return false;
        }
        if ((int) unread.getLong() != (int) checksum.getValue()) {
            throw damaged();
        }
        anyEnded = true;
        part = Part.HEADER;
        return true;
    }

    private boolean passOn() throws IOException {
        if (part == Part.PLAIN) {
            sink.write(unread.slice());
        }
        unread.position(unread.limit());
        return false;
    }

    private static PackingException damaged() {
        return new PackingException("sent a packed answer that is damaged");
    }
}
