package aircheck.media.codec;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** A stretch of an array. Frames share their segment's array, so that reading a segment copies nothing twice. */
public final class Bytes {
    public static final Bytes EMPTY = of(new byte[0]);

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

    public void copyTo(int from, byte[] target, int at, int count) {
        System.arraycopy(array, offset + from, target, at, count);
    }

    public byte[] toArray() {
        return Arrays.copyOfRange(array, offset, offset + length);
    }
}
