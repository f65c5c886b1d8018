package aircheck.media.codec;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The headers of AAC (ISO 14496-3), and a frame of silence. */
public final class Aac {
    public static final int ADTS_HEADER_LENGTH = 7;
    public static final List<Integer> SAMPLE_RATES =
            List.of(96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000, 7350);
    static final int END_ELEMENT = 7;
    private static final int LOW_COMPLEXITY = 2;
    private static final int SBR = 5;
    private static final int PARAMETRIC_STEREO = 29;
    /** The elements of each channel configuration: single channels, pairs and low-frequency effects. */
    private static final List<String> ELEMENTS = List.of("", "S", "P", "SP", "SPS", "SPP", "SPPL", "SPPPL");

    private static final AudioFormat OTHER_ADTS = AudioFormat.of(TrackConfig.Ts.ADTS);

    /**
     * One frame of an ADTS stream. Its format says nothing of SBR, which only the payload shows.
     *
     * @param payloadStart for a format that only ffmpeg reads, the start of the header, which it needs
     * @param end where the next frame begins
     */
    public record Header(AudioFormat format, int sampleRate, int samples, int payloadStart, int end) {}

    private Aac() {}

    /** The ADTS header at an offset (1.A.2.2), or null if there is none. Its frame may run past the bytes. */
    public static @Nullable Header header(Bytes bytes, int at) {
        if (at + ADTS_HEADER_LENGTH > bytes.length() || bytes.at(at) != 0xFF || (bytes.at(at + 1) & 0xF6) != 0xF0) {
            return null;
        }
        int headerLength = (bytes.at(at + 1) & 1) == 1 ? ADTS_HEADER_LENGTH : ADTS_HEADER_LENGTH + 2;
        int length = ((bytes.at(at + 3) & 3) << 11) | (bytes.at(at + 4) << 3) | (bytes.at(at + 5) >> 5);
        int layout = ((bytes.at(at + 2) & 1) << 2) | (bytes.at(at + 3) >> 6);
        int rateIndex = (bytes.at(at + 2) >> 2) & 15;
        int blocks = (bytes.at(at + 6) & 3) + 1;
        if (length <= headerLength || rateIndex >= SAMPLE_RATES.size()) {
            return null;
        }
        AudioFormat format = blocks == 1
                ? plain((bytes.at(at + 2) >> 6) + 1, rateIndex, layout).orElse(OTHER_ADTS)
                : OTHER_ADTS;
        return new Header(
                format,
                SAMPLE_RATES.get(rateIndex),
                blocks * AudioFormat.SAMPLES_PER_FRAME,
                format.isAac() ? at + headerLength : at,
                at + length);
    }

    /** A payload behind its ADTS header. */
    public static byte[] adts(AudioFormat format, Bytes payload) {
        int length = payload.length() + ADTS_HEADER_LENGTH;
        byte[] frame = new byte[length];
        frame[0] = (byte) 0xFF;
        frame[1] = (byte) 0xF1;
        frame[2] = (byte) (((LOW_COMPLEXITY - 1) << 6)
                | (SAMPLE_RATES.indexOf(format.sampleRate()) << 2)
                | (format.channelLayout() >> 2));
        frame[3] = (byte) ((format.channelLayout() << 6) | (length >> 11));
        frame[4] = (byte) (length >> 3);
        frame[5] = (byte) ((length << 5) | 0x1F);
        frame[6] = (byte) 0xFC;
        payload.copyTo(0, frame, ADTS_HEADER_LENGTH, payload.length());
        return frame;
    }

    /** Reads an AudioSpecificConfig (1.6.2.1). Empty for a format that only ffmpeg reads. It too may leave SBR unsaid. */
    public static Optional<AudioFormat> format(Bytes config) throws DamagedMediaException {
        BitReader in = new BitReader(config);
        int objectType = in.bits(5);
        int rateIndex = in.bits(4);
        int layout = in.bits(4);
        boolean sbr = objectType == SBR || objectType == PARAMETRIC_STEREO;
        if (sbr) {
            if (in.bits(4) != rateIndex - 3) {
                return Optional.empty(); // SBR that does not double the rate
            }
            objectType = in.bits(5);
        }
        boolean shortFrames = in.flag();
        return shortFrames
                ? Optional.empty()
                : plain(objectType, rateIndex, layout).map(format -> format.withSbr(sbr));
    }

    /** Writes an AudioSpecificConfig, which names SBR and parametric stereo explicitly. */
    public static Bytes config(AudioFormat format) {
        BitWriter out = new BitWriter();
        out.bits(5, !format.sbr() ? LOW_COMPLEXITY : format.channelLayout() == 1 ? PARAMETRIC_STEREO : SBR);
        out.bits(4, SAMPLE_RATES.indexOf(format.sampleRate()));
        out.bits(4, format.channelLayout());
        if (format.sbr()) {
            out.bits(4, SAMPLE_RATES.indexOf(format.decoded().sampleRate()));
            out.bits(5, LOW_COMPLEXITY);
        }
        out.bits(3, 0);
        return out.toBytes();
    }

    /** A raw data block (4.4.2.1) in which no channel has any band. */
    public static Bytes silence(AudioFormat format) {
        BitWriter out = new BitWriter();
        int[] instances = new int[4];
        for (char element : ELEMENTS.get(format.channelLayout()).toCharArray()) {
            int id = "SP-L".indexOf(element);
            out.bits(3, id);
            out.bits(4, instances[id]++);
            out.bits(element == 'P' ? 1 : 0, 0);
            for (int channel = element == 'P' ? 2 : 1; channel > 0; channel--) {
                // A global gain, then zeros: a long window, no scale factor bands and no tools.
                out.bits(8, 100);
                out.bits(14, 0);
            }
            if (format.sbr() && element != 'L') {
                Sbr.writeSilence(out);
            }
        }
        out.bits(3, END_ELEMENT);
        return out.toBytes();
    }

    private static Optional<AudioFormat> plain(int objectType, int rateIndex, int layout) {
        boolean plain = objectType == LOW_COMPLEXITY
                && rateIndex < SAMPLE_RATES.size()
                && layout >= 1
                && layout < ELEMENTS.size();
        return plain ? Optional.of(AudioFormat.lowComplexity(SAMPLE_RATES.get(rateIndex), layout)) : Optional.empty();
    }
}
