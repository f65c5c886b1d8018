package aircheck.media.codec;

/** Reads fields that do not begin or end on a byte. */
final class BitReader {
    private final Bytes bytes;
    private long position;

    BitReader(Bytes bytes) {
        this.bytes = bytes;
    }

    long position() {
        return position;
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

    void skip(long count) {
        position += count;
    }

    /** An unsigned Exp-Golomb code (H.264 9.1). */
    int unsigned() throws DamagedMediaException {
        int zeros = 0;
        while (!flag()) {
            if (++zeros > 31) {
                throw impossible();
            }
        }
        return (int) Math.min(Integer.MAX_VALUE, (1L << zeros) - 1 + bits(zeros));
    }

    /** The same, for a field whose standard gives it a largest value. */
    int unsigned(int max) throws DamagedMediaException {
        int value = unsigned();
        if (value > max) {
            throw impossible();
        }
        return value;
    }

    void skipUnsigned(int codes) throws DamagedMediaException {
        for (int i = 0; i < codes; i++) {
            unsigned();
        }
    }

    int signed() throws DamagedMediaException {
        int code = unsigned();
        return code % 2 == 1 ? code / 2 + 1 : -(code / 2);
    }

    private static DamagedMediaException impossible() {
        return new DamagedMediaException("a codec header holds an impossible number");
    }
}
