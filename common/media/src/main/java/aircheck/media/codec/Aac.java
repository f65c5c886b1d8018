package aircheck.media.codec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The headers of AAC (ISO 14496-3), and a frame of silence. */
public final class Aac {
    public static final int ADTS_HEADER_LENGTH = 7;

    private static final List<Integer> SAMPLE_RATES =
            List.of(96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000, 7350);
    private static final int LOW_COMPLEXITY = 2;
    private static final int SBR = 5;
    private static final int PARAMETRIC_STEREO = 29;

    /** The elements of each channel configuration: single channels, pairs and low-frequency effects. */
    private static final List<String> ELEMENTS = List.of("", "S", "P", "SP", "SPS", "SPP", "SPPL", "SPPPL");

    /** One frame of an ADTS stream: its format, where its payload begins, and where the next frame does. */
    public record Header(SoundFormat format, int payloadStart, int end) {}

    private Aac() {}

    /** The ADTS header at an offset (1.A.2.2), or null if there is none. Its frame may run past the bytes. */
    public static @Nullable Header header(Bytes bytes, int at) {
        if (at + ADTS_HEADER_LENGTH > bytes.length() || bytes.at(at) != 0xFF || (bytes.at(at + 1) & 0xF6) != 0xF0) {
            return null;
        }
        int headerLength = (bytes.at(at + 1) & 1) == 1 ? ADTS_HEADER_LENGTH : ADTS_HEADER_LENGTH + 2;
        int length = ((bytes.at(at + 3) & 3) << 11) | (bytes.at(at + 4) << 3) | (bytes.at(at + 5) >> 5);
        int layout = ((bytes.at(at + 2) & 1) << 2) | (bytes.at(at + 3) >> 6);
        boolean oneBlock = (bytes.at(at + 6) & 3) == 0;
        SoundFormat format = oneBlock
                ? format((bytes.at(at + 2) >> 6) + 1, (bytes.at(at + 2) >> 2) & 15, layout)
                : SoundFormat.FOREIGN;
        return length > headerLength ? new Header(format, at + headerLength, at + length) : null;
    }

    public static void writeHeader(SoundFormat format, int payloadLength, byte[] target, int at) {
        int length = payloadLength + ADTS_HEADER_LENGTH;
        target[at] = (byte) 0xFF;
        target[at + 1] = (byte) 0xF1;
        target[at + 2] = (byte) (((LOW_COMPLEXITY - 1) << 6)
                | (SAMPLE_RATES.indexOf(format.sampleRate()) << 2)
                | (format.channelLayout() >> 2));
        target[at + 3] = (byte) ((format.channelLayout() << 6) | (length >> 11));
        target[at + 4] = (byte) (length >> 3);
        target[at + 5] = (byte) ((length << 5) | 0x1F);
        target[at + 6] = (byte) 0xFC;
    }

    /** Reads an AudioSpecificConfig (1.6.2.1). */
    public static SoundFormat format(Bytes config) throws DamagedMediaException {
        BitReader in = new BitReader(config);
        int objectType = in.bits(5);
        int rateIndex = in.bits(4);
        int layout = in.bits(4);
        if (objectType == SBR || objectType == PARAMETRIC_STEREO) {
            in.skip(4);
            objectType = in.bits(5);
        }
        boolean shortFrames = in.flag();
        return shortFrames ? SoundFormat.FOREIGN : format(objectType, rateIndex, layout);
    }

    /** A raw data block (4.4.2.1) in which no channel has any band. */
    public static Bytes silence(SoundFormat format) {
        // A global gain of 100, then zeros: a long window, no scale factor bands and no tools.
        String channel = "01100100" + "0".repeat(14);
        StringBuilder bits = new StringBuilder();
        int[] instances = new int[4];
        for (char element : ELEMENTS.get(format.channelLayout()).toCharArray()) {
            int id = "SP-L".indexOf(element);
            bits.append(
                    Integer.toBinaryString(0x80 | (id << 4) | instances[id]++).substring(1));
            bits.append(element == 'P' ? "0" + channel + channel : channel);
        }
        bits.append("111");
        byte[] block = new byte[(bits.length() + 7) / 8];
        for (int i = 0; i < bits.length(); i++) {
            block[i / 8] |= (byte) ((bits.charAt(i) - '0') << (7 - i % 8));
        }
        return Bytes.of(block);
    }

    private static SoundFormat format(int objectType, int rateIndex, int layout) {
        boolean plain = objectType == LOW_COMPLEXITY
                && rateIndex < SAMPLE_RATES.size()
                && layout >= 1
                && layout < ELEMENTS.size();
        return plain ? new SoundFormat(SAMPLE_RATES.get(rateIndex), layout) : SoundFormat.FOREIGN;
    }
}
