package aircheck.media.codec;

import java.util.List;

/** Spectral band replication, which makes AAC into HE-AAC. ADTS shows it only by a fill element in each frame (ISO 14496-3 4.4.2.7). */
public final class Sbr {
    /** Above this rate, no encoder for broadcast uses it. */
    public static final int MAX_CORE_RATE = 24_000;

    private static final int FILL_ELEMENT = 6;
    private static final int SBR_DATA = 13;
    private static final int SBR_DATA_WITH_CRC = 14;
    private static final int MAX_FILL_BYTES = 15 + 255 - 1;
    private static final int SILENCE_BYTES = 24;
    /** The LFE element of 5.1 comes after the last SBR data, and is no longer than this. */
    private static final int MAX_LFE_BITS = 1024;

    private Sbr() {}

    /**
     * Whether these frames of one stream have it. The elements before it can be passed only by decoding them, so each
     * frame is read from its end. One frame may look like SBR by chance, and so most must.
     */
    public static boolean isIn(AudioFormat core, List<Bytes> frames) {
        if (!core.isAac() || core.sampleRate() > MAX_CORE_RATE || !Aac.SAMPLE_RATES.contains(2 * core.sampleRate())) {
            return false;
        }
        List<Bytes> sample = frames.subList(0, Math.min(frames.size(), 32));
        long found = sample.stream()
                .filter(frame ->
                        core.channelLayout() >= 6 ? precedesLfe(frame) : endsAt(frame, frame.lastSetBit() - 2, 3))
                .count();
        return 4 * found > 3L * sample.size();
    }

    /** A mono or stereo frame of AAC-LC, with SBR data that adds nothing to it. It can stand among frames of HE-AAC. */
    public static Bytes withSilentData(Bytes frame) {
        BitWriter out = new BitWriter();
        out.copy(frame, 0, frame.lastSetBit() - 2);
        writeSilence(out);
        out.bits(3, Aac.END_ELEMENT);
        return out.toBytes();
    }

    /** A header (4.4.2.8), and then zeros, which read as one envelope of the least energy in however many bands there are. */
    static void writeSilence(BitWriter out) {
        out.bits(3, FILL_ELEMENT);
        out.bits(4, 15);
        out.bits(8, SILENCE_BYTES - 14);
        out.bits(4, SBR_DATA);
        out.bits(2, 0b11); // a header follows, with steps of 3 dB
        out.bits(4, 10); // the start frequency
        out.bits(4, 3); // the stop frequency
        out.bits(8 * SILENCE_BYTES - 14, 0);
    }

    /** Whether SBR data ends at a bit, perhaps before some elements of padding. */
    private static boolean endsAt(Bytes frame, long end, int maxElements) {
        for (int count = 0; count <= MAX_FILL_BYTES && maxElements > 0; count++) {
            long body = end - 8L * count;
            long start = body - (count < 15 ? 7 : 15);
            if (start < 0) {
                break;
            }
            int header = count < 15 ? (FILL_ELEMENT << 4) | count : (FILL_ELEMENT << 12) | (15 << 8) | (count - 14);
            if (bits(frame, start, (int) (body - start)) == header) {
                int type = count == 0 ? 0 : bits(frame, body, 4);
                if ((count >= 2 && (type == SBR_DATA || type == SBR_DATA_WITH_CRC))
                        || (type <= 1 && endsAt(frame, start, maxElements - 1))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** An LFE element begins with its id and instance, a gain, and the zeros of a long window with few bands. */
    private static boolean precedesLfe(Bytes frame) {
        long last = frame.lastSetBit() - 2 - 29;
        for (long at = last; at >= Math.max(0, last - MAX_LFE_BITS); at--) {
            if (bits(frame, at, 7) == 3 << 4
                    && bits(frame, at + 15, 3) == 0
                    && bits(frame, at + 19, 2) == 0
                    && endsAt(frame, at, 1)) {
                return true;
            }
        }
        return false;
    }

    private static int bits(Bytes frame, long from, int count) {
        int value = 0;
        for (long at = from; at < from + count; at++) {
            value = (value << 1) | ((frame.at((int) (at >> 3)) >> (7 - (at & 7))) & 1);
        }
        return value;
    }
}
