package aircheck.media.container;

import aircheck.media.codec.Bytes;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;

/**
 * Joins the PES packets of one elementary stream (ISO 13818-1 2.4.3.6), and notes their times. Their stated lengths are
 * not used, since muxers let those of large frames overflow.
 */
final class PesReader {
    private static final VarHandle HEADERS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final int PAYLOAD = TsPackets.SIZE - 4;
    private static final int FIXED_HEADER = 9;
    private static final int TIMESTAMP_LENGTH = 5;
    private static final int PADDING_STREAM = 0xBE;

    /** Says that the first frame that begins from {@code offset} up to {@code end} has these times. */
    record Mark(int offset, int end, long pts, long dts, boolean randomAccess) {}

    private final LongUnaryOperator unwrap;
    private final List<Mark> marks = new ArrayList<>();
    private final byte[] header = new byte[FIXED_HEADER + 255];
    private byte[] data;
    private int length;
    /** How much of a header has come; -1 outside one. */
    private int headerLength = -1;

    private boolean skipping;
    private boolean randomAccess;
    private int streamId;
    private int lastCounter = -1;
    private int lastSize;
    private boolean lastWasData;
    /** The last payload, if it is not simply the end of the data. */
    private final byte[] lastPayload = new byte[TsPackets.SIZE];

    /** @param data where to put the stream. That may be the transport stream's own array, for one reader. */
    PesReader(byte[] data, LongUnaryOperator unwrap) {
        this.data = data;
        this.unwrap = unwrap;
    }

    Bytes bytes() {
        return new Bytes(data, 0, length);
    }

    List<Mark> marks() {
        return marks;
    }

    int streamId() {
        return streamId;
    }

    /**
     * Reads a packet, and those after it that are nothing but the next payloads of the same stream, as nearly all of a video's
     * are. Returns where the last of them is.
     */
    int read(byte[] ts, int packet, int stride) {
        // Before the packet is read, which may write over it.
        int plain = ((int) HEADERS.get(ts, packet) & 0xFF1F_FF00) | 0x10;
        read(ts, packet);
        if (headerLength >= 0 || skipping) {
            return packet;
        }
        byte[] target = data;
        int filled = length;
        int counter = lastCounter;
        int at = packet + stride;
        while (at <= ts.length - TsPackets.SIZE
                && filled <= target.length - PAYLOAD
                && (int) HEADERS.get(ts, at) == (plain | ((counter + 1) & 0x0F))) {
            System.arraycopy(ts, at + TsPackets.SIZE - PAYLOAD, target, filled, PAYLOAD);
            filled += PAYLOAD;
            counter++;
            at += stride;
        }
        if (filled > length) {
            lastSize = PAYLOAD;
            lastWasData = true;
        }
        length = filled;
        lastCounter = counter & 0x0F;
        return at - stride;
    }

    private void read(byte[] ts, int packet) {
        int from = TsPackets.payloadStart(ts, packet);
        int end = packet + TsPackets.SIZE;
        int counter = ts[packet + 3] & 0x0F;
        if (from == end || (counter == lastCounter && repeatsLast(ts, from, end))) {
            return;
        }
        lastCounter = counter;
        lastSize = end - from;
        if (TsPackets.startsUnit(ts, packet)) {
            headerLength = 0;
            randomAccess = TsPackets.isRandomAccess(ts, packet);
        }
        lastWasData = headerLength < 0 && !skipping;
        if (!lastWasData) {
            System.arraycopy(ts, from, lastPayload, 0, lastSize);
        }
        while (headerLength >= 0 && from < end) {
            header[headerLength++] = ts[from++];
            if (headerLength >= FIXED_HEADER && headerLength == FIXED_HEADER + (header[8] & 0xFF)) {
                endHeader();
            }
        }
        if (!skipping) {
            if (length + end - from > data.length) {
                data = Arrays.copyOf(data, 2 * length + (16 << 10));
            }
            System.arraycopy(ts, from, data, length, end - from);
            length += end - from;
        }
    }

    /** A packet may be sent twice (2.4.3.3). The counter alone does not prove that, since joined streams repeat it. */
    private boolean repeatsLast(byte[] ts, int from, int end) {
        return end - from == lastSize
                && (lastWasData
                        ? Arrays.equals(ts, from, end, data, length - lastSize, length)
                        : Arrays.equals(ts, from, end, lastPayload, 0, lastSize));
    }

    private void endHeader() {
        int timesLength = headerLength - FIXED_HEADER;
        headerLength = -1;
        skipping = header[0] != 0 || header[1] != 0 || header[2] != 1 || (header[3] & 0xFF) == PADDING_STREAM;
        if (skipping) {
            return;
        }
        streamId = header[3] & 0xFF;
        Mark open = marks.isEmpty() ? null : marks.get(marks.size() - 1);
        if (open != null && open.end() == Integer.MAX_VALUE) {
            marks.set(marks.size() - 1, new Mark(open.offset(), length, open.pts(), open.dts(), open.randomAccess()));
        }
        if ((header[7] & 0x80) != 0 && timesLength >= TIMESTAMP_LENGTH) {
            long pts = timestamp(FIXED_HEADER);
            boolean hasDts = (header[7] & 0x40) != 0 && timesLength >= 2 * TIMESTAMP_LENGTH;
            marks.add(new Mark(
                    length,
                    Integer.MAX_VALUE,
                    pts,
                    hasDts ? timestamp(FIXED_HEADER + TIMESTAMP_LENGTH) : pts,
                    randomAccess));
        }
    }

    private long timestamp(int at) {
        return unwrap.applyAsLong(((header[at] & 0x0EL) << 29)
                | ((header[at + 1] & 0xFFL) << 22)
                | ((header[at + 2] & 0xFEL) << 14)
                | ((header[at + 3] & 0xFFL) << 7)
                | ((header[at + 4] & 0xFEL) >> 1));
    }
}
