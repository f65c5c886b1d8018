package aircheck.media.codec;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A stretch of an array. Frames share their segment's array, so that reading a segment copies nothing twice. */
public final class Bytes {
    public static final Bytes EMPTY = of(new byte[0]);

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final byte[] array;
    private final int offset;
    private final int length;

    public Bytes(byte[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        this.array = array;
        this.offset = offset;
        this.length = length;
    }

    public static Bytes of(byte[] array) {
        return new Bytes(array, 0, array.length);
    }

    public static Bytes ofHex(String digits) {
        return of(HexFormat.of().parseHex(digits));
    }

    public static Bytes concat(List<Bytes> parts) {
        byte[] joined = new byte[parts.stream().mapToInt(Bytes::length).sum()];
        int at = 0;
        for (Bytes part : parts) {
            part.copyTo(0, joined, at, part.length);
            at += part.length;
        }
        return of(joined);
    }

    public int length() {
        return length;
    }

    /** The byte at an index, from 0 to 255. */
    public int at(int index) {
        return array[offset + Objects.checkIndex(index, length)] & 0xFF;
    }

    public Bytes slice(int from, int to) {
        Objects.checkFromToIndex(from, to, length);
        return new Bytes(array, offset + from, to - from);
    }

    public Bytes from(int index) {
        return slice(index, length);
    }

    public boolean startsWith(Bytes prefix) {
        return prefix.length <= length && slice(0, prefix.length).equals(prefix);
    }

    /** Where the next 00 00 01 begins, at or after an index; the length if there is none. */
    public int findStartCode(int from) {
        int last = offset + length - 3;
        int at = offset + from;
        while (at <= last) {
            if (at + 6 <= last) {
                // Encoded data seldom has two zeros in a row, so eight places are tried at once.
                long pairs = (long) WORDS.get(array, at) | (long) WORDS.get(array, at + 1);
                long zeros = (pairs - 0x0101010101010101L) & ~pairs & 0x8080808080808080L;
                at += Long.numberOfTrailingZeros(zeros) >> 3;
                if (zeros == 0 || at > last) {
                    continue;
                }
            }
            if (array[at] == 0 && array[at + 1] == 0 && array[at + 2] == 1) {
                return at - offset;
            }
            at++;
        }
        return length;
    }

    /** The position of the last bit that is 1, counted from the first byte's highest; -1 if there is none. */
    long lastSetBit() {
        int last = length - 1;
        while (last >= 0 && at(last) == 0) {
            last--;
        }
        return last < 0 ? -1 : 8L * last + 7 - Integer.numberOfTrailingZeros(at(last));
    }

    public void writeTo(OutputStream out) throws IOException {
        out.write(array, offset, length);
    }

    public String hex() {
        return HexFormat.of().formatHex(array, offset, offset + length);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes bytes
                && Arrays.equals(
                        array, offset, offset + length, bytes.array, bytes.offset, bytes.offset + bytes.length);
    }

    @Override
    public int hashCode() {
        return ByteBuffer.wrap(array, offset, length).hashCode();
    }

    public void copyTo(int from, byte[] target, int at, int count) {
        System.arraycopy(array, offset + from, target, at, count);
    }

    public byte[] toArray() {
        return Arrays.copyOfRange(array, offset, offset + length);
    }
}
