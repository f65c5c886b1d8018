package aircheck.media.codec;

import java.io.ByteArrayOutputStream;

/** Writes fields that do not begin or end on a byte. */
final class BitWriter {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private int pending;
    private int pendingBits;

    void bits(int count, long value) {
        for (int i = count - 1; i >= 0; i--) {
            pending = (pending << 1) | (i < Long.SIZE ? (int) (value >>> i) & 1 : 0);
            if (++pendingBits == Byte.SIZE) {
                bytes.write(pending);
                pendingBits = 0;
            }
        }
    }

    /** An unsigned Exp-Golomb code (H.264 9.1). */
    void unsigned(int value) {
        bits(codeLength(value), value + 1L);
    }

    static int codeLength(int value) {
        return 2 * (Integer.SIZE - Integer.numberOfLeadingZeros(value + 1)) - 1;
    }

    /** Copies the bits from one position of a source up to another. */
    void copy(Bytes source, long from, long to) {
        long at = from;
        while (at < to) {
            int whole = (int) ((to - at) >> 3);
            if (pendingBits == 0 && (at & 7) == 0 && whole > 0) {
                bytes.writeBytes(
                        source.slice((int) (at >> 3), (int) (at >> 3) + whole).toArray());
                at += 8L * whole;
            } else {
                bits(1, source.at((int) (at >> 3)) >> (7 - (at & 7)));
                at++;
            }
        }
    }

    /** Pads the last byte with zeros. */
    Bytes toBytes() {
        bits(-pendingBits & 7, 0);
        return Bytes.of(bytes.toByteArray());
    }
}
