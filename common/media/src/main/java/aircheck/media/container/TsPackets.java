package aircheck.media.container;

import java.util.Arrays;
import java.util.Optional;

/** Finds the packets of a transport stream (ISO 13818-1 2.4.3.2), whatever lies before and between them. */
final class TsPackets {
    static final int SIZE = 188;
    static final byte SYNC = 0x47;

    /** Blu-ray puts 4 bytes before each packet, and DVB 16 after. */
    private static final int[] STRIDES = {SIZE, SIZE + 4, SIZE + 16};
    /** So many sync bytes in step do not occur in an image by chance. */
    private static final int CONFIRMING_PACKETS = 5;

    private final byte[] ts;
    private final int first;
    private final int stride;

    private TsPackets(byte[] ts, int first, int stride) {
        this.ts = ts;
        this.first = first;
        this.stride = stride;
    }

    static Optional<TsPackets> find(byte[] ts) {
        for (int at = 0; at + 2 * SIZE <= ts.length; at++) {
            for (int stride : STRIDES) {
                if (inStep(ts, at, stride)
                        && at + stride < ts.length
                        && (at + stride * CONFIRMING_PACKETS < ts.length
                                || (ts.length - at) % stride == 0
                                || at == 0)) {
                    return Optional.of(new TsPackets(ts, at, stride));
                }
            }
        }
        return Optional.empty();
    }

    int first() {
        return first;
    }

    int stride() {
        return stride;
    }

    /** The next whole packet, or the array's length. */
    int after(int packet) {
        if (packet + stride + SIZE <= ts.length && ts[packet + stride] == SYNC) {
            return packet + stride;
        }
        for (int at = packet + SIZE; at + SIZE <= ts.length; at++) {
            if (inStep(ts, at, stride)) {
                return at;
            }
        }
        return ts.length;
    }

    static int pid(byte[] ts, int packet) {
        return ((ts[packet + 1] & 0x1F) << 8) | (ts[packet + 2] & 0xFF);
    }

    static boolean startsUnit(byte[] ts, int packet) {
        return (ts[packet + 1] & 0x40) != 0;
    }

    static boolean isScrambled(byte[] ts, int packet) {
        return (ts[packet + 3] & 0xC0) != 0;
    }

    static boolean isRandomAccess(byte[] ts, int packet) {
        return (ts[packet + 3] & 0x20) != 0 && ts[packet + 4] != 0 && (ts[packet + 5] & 0x40) != 0;
    }

    /** The packet's end if it has no payload. */
    static int payloadStart(byte[] ts, int packet) {
        int control = ts[packet + 3] & 0x30;
        if (control == 0x10) {
            return packet + 4;
        }
        return packet + (control == 0x30 ? Math.min(SIZE, 5 + (ts[packet + 4] & 0xFF)) : SIZE);
    }

    /** Whether it begins a PES packet, as far as its payload goes, and not a table. */
    static boolean startsPes(byte[] ts, int packet) {
        int from = payloadStart(ts, packet);
        int count = Math.min(3, packet + SIZE - from);
        return startsUnit(ts, packet)
                && count > 0
                && Arrays.equals(ts, from, from + count, new byte[] {0, 0, 1}, 0, count)
                && pid(ts, packet) >= 0x10;
    }

    private static boolean inStep(byte[] ts, int at, int stride) {
        for (int i = 0; i < CONFIRMING_PACKETS && at + i * stride < ts.length; i++) {
            if (ts[at + i * stride] != SYNC) {
                return false;
            }
        }
        return true;
    }
}
