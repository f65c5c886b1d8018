package aircheck.media.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/**
 * One frame of H.264 or HEVC as a byte stream (Annex B of both standards), read as far as its first slice.
 *
 * @param head the NAL units before the first slice
 * @param slices from that slice's start code to the frame's end; empty if it has no slice
 */
public record AccessUnit(VideoCodec codec, List<NalUnit> head, Bytes slices) {
    private static final Bytes H264_DELIMITER = Bytes.of(new byte[] {0, 0, 0, 1, 0x09, (byte) 0xF0});
    private static final Bytes HEVC_DELIMITER = Bytes.of(new byte[] {0, 0, 0, 1, 0x46, 0x01, 0x50});

    public static AccessUnit of(VideoCodec codec, Bytes frame) {
        List<NalUnit> head = new ArrayList<>(4);
        int at = frame.findStartCode(0);
        while (at + 3 < frame.length() && !unitAt(codec, frame, at).isSlice()) {
            at = take(codec, frame, at, head);
        }
        return new AccessUnit(codec, head, at + 3 < frame.length() ? frame.from(at) : Bytes.EMPTY);
    }

    /** Every NAL unit. Unlike {@link #of}, this looks at every byte. */
    public static List<NalUnit> split(VideoCodec codec, Bytes frame) {
        List<NalUnit> units = new ArrayList<>();
        int at = frame.findStartCode(0);
        while (at + 3 < frame.length()) {
            at = take(codec, frame, at, units);
        }
        return units;
    }

    /** The unit after a start code, with all that follows it. That is enough to read its header. */
    public static NalUnit unitAt(VideoCodec codec, Bytes stream, int startCode) {
        return new NalUnit(codec, stream.from(startCode + 3));
    }

    /** What must go before the frame in a transport stream: a delimiter, unless it begins with one. */
    public static Bytes missingDelimiter(VideoCodec codec, Bytes frame) {
        if (!codec.hasNalUnits() || beginsWithDelimiter(codec, frame)) {
            return Bytes.EMPTY;
        }
        return codec == VideoCodec.HEVC ? HEVC_DELIMITER : H264_DELIMITER;
    }

    public static boolean beginsWithDelimiter(VideoCodec codec, Bytes frame) {
        int at = frame.length() > 4 && frame.at(0) == 0 ? frame.slice(0, 4).findStartCode(0) : 4;
        return at <= 1 && unitAt(codec, frame, at).isDelimiter();
    }

    /**
     * Relabels an HEVC clean random access picture as a broken link (H.265 7.4.2.2), which tells the
     * decoder that the frames before it are not the ones that it was encoded after.
     */
    public static Bytes asBrokenLink(Bytes frame) {
        byte[] copy = frame.toArray();
        for (int at = frame.findStartCode(0); at + 3 < frame.length(); at = frame.findStartCode(at + 3)) {
            if (unitAt(VideoCodec.HEVC, frame, at).type() == NalUnit.HEVC_CRA) {
                copy[at + 3] = (byte) ((copy[at + 3] & 0x81) | (NalUnit.HEVC_BLA_W_LP << 1));
            }
        }
        return Bytes.of(copy);
    }

    public boolean hasPicture() {
        return slices.length() > 0;
    }

    /** Only its header can be relied on, since it runs on to the frame's end. */
    public NalUnit firstSlice() {
        return unitAt(codec, slices, 0);
    }

    public FrameKind kind() {
        if (!hasPicture()) {
            return FrameKind.DEPENDENT;
        }
        int type = firstSlice().type();
        if (codec == VideoCodec.HEVC && type >= NalUnit.HEVC_BLA_W_LP && type <= NalUnit.HEVC_CRA) {
            return firstSlice().isIdr() ? FrameKind.KEY : FrameKind.OPEN_KEY;
        }
        if (firstSlice().isIdr()) {
            return FrameKind.KEY;
        }

        OptionalInt recovery = Sei.recoveryFrames(this);
        boolean announced = recovery.isPresent();
        for (NalUnit unit : head) {
            announced |= unit.isSps();
        }
        if (codec == VideoCodec.H264 && announced && recovery.orElse(0) == 0 && isIntra()) {
            return FrameKind.OPEN_KEY;
        }
        return recovery.isPresent() ? FrameKind.RECOVERY_POINT : FrameKind.DEPENDENT;
    }

    /** Whether other frames may be predicted from it. H.264 counts a recovery in such frames. */
    public boolean isReference() {
        return hasPicture()
                && (codec == VideoCodec.HEVC || (firstSlice().bytes().at(0) & 0x60) != 0);
    }

    /** The same picture after other units. */
    public Bytes withHead(List<NalUnit> units) {
        return Bytes.concat(
                List.of(NalUnit.byteStream(units), NalUnit.START_CODE, slices.from(Math.min(3, slices.length()))));
    }

    private boolean isIntra() {
        try {
            BitReader in = firstSlice().payload(16);
            in.unsigned(); // first_mb_in_slice
            return in.unsigned() % 5 == 2;
        } catch (DamagedMediaException truncated) {
            return false;
        }
    }

    /** Adds the unit after a start code, less the zeros that pad it, and returns where the next start code is. */
    private static int take(VideoCodec codec, Bytes frame, int startCode, List<NalUnit> units) {
        int next = frame.findStartCode(startCode + 3);
        int end = next;
        while (end > startCode + 3 && frame.at(end - 1) == 0) {
            end--;
        }
        if (end > startCode + 3) {
            units.add(new NalUnit(codec, frame.slice(startCode + 3, end)));
        }
        return next;
    }
}
