package aircheck.media.codec;

/** Reads fields that do not begin or end on a byte. */
final class BitReader {
    private final Bytes bytes;
    private long position;

    BitReader(Bytes bytes) {
        this.bytes = bytes;
    }

    /** Reads the start of a NAL unit's payload, less its emulation prevention bytes (H.264 7.4.1). */
    static BitReader ofPayload(Bytes escaped, int mostBytes) {
        byte[] plain = new byte[Math.min(escaped.length(), mostBytes)];
        int length = 0;
        int zeros = 0;
        for (int i = 0; i < plain.length; i++) {
            int value = escaped.at(i);
            if (zeros < 2 || value != 3) {
                plain[length++] = (byte) value;
            }
            zeros = value == 0 ? zeros + 1 : 0;
        }
        return new BitReader(new Bytes(plain, 0, length));
    }

    boolean flag() throws DamagedMediaException {
        if (position >> 3 >= bytes.length()) {
            throw new DamagedMediaException("a codec header ends early");
        }
        boolean set = (bytes.at((int) (position >> 3)) & (0x80 >> (position & 7))) != 0;
        position++;
        return set;
    }

    int bits(int count) throws DamagedMediaException {
        int value = 0;
        for (int i = 0; i < count; i++) {
            value = (value << 1) | (flag() ? 1 : 0);
        }
        return value;
    }

    void skip(int count) {
        position += count;
    }

    /** An unsigned Exp-Golomb code (H.264 9.1). */
    int unsigned() throws DamagedMediaException {
        int zeros = 0;
        while (!flag()) {
            if (++zeros > 30) {
                throw new DamagedMediaException("a codec header holds an impossible number");
            }
        }
        return (1 << zeros) - 1 + bits(zeros);
    }

    int signed() throws DamagedMediaException {
        int code = unsigned();
        return code % 2 == 1 ? (code + 1) / 2 : -(code / 2);
    }
}
