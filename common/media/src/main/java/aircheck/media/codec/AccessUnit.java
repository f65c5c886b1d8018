package aircheck.media.codec;

/** One frame of H.264 or HEVC as a byte stream (Annex B of both standards). */
public final class AccessUnit {
    public static final Bytes START_CODE = Bytes.of(new byte[] {0, 0, 0, 1});

    private static final Bytes H264_DELIMITER = Bytes.of(new byte[] {0, 0, 0, 1, 0x09, (byte) 0xF0});
    private static final Bytes HEVC_DELIMITER = Bytes.of(new byte[] {0, 0, 0, 1, 0x46, 0x01, 0x50});
    private static final int H264_IDR = 5;
    private static final int H264_SEI = 6;
    private static final int RECOVERY_POINT = 6;
    private static final int HEVC_BLA_W_LP = 16;
    private static final int HEVC_CRA = 21;

    private AccessUnit() {}

    public static FrameKind kind(VideoCodec codec, Bytes frame) {
        if (codec == VideoCodec.OTHER) {
            return FrameKind.DEPENDENT;
        }
        boolean announced = false;
        for (int at = nextUnit(frame, 0); at < frame.length(); at = nextUnit(frame, at)) {
            int type = type(codec, frame.at(at));
            if (isSlice(codec, type)) {
                return codec == VideoCodec.HEVC
                        ? hevcKind(type)
                        : h264Kind(type, announced, frame.slice(at + 1, frame.length()));
            }
            announced |= isSequenceSet(codec, type)
                    || (type == H264_SEI && at + 1 < frame.length() && frame.at(at + 1) == RECOVERY_POINT);
        }
        return FrameKind.DEPENDENT;
    }

    /** What must go before the frame in a transport stream: a delimiter, unless it begins with one. */
    public static Bytes missingDelimiter(VideoCodec codec, Bytes frame) {
        int first = nextUnit(frame, 0);
        if (first < frame.length() && isDelimiter(codec, type(codec, frame.at(first)))) {
            return Bytes.EMPTY;
        }
        return codec == VideoCodec.HEVC ? HEVC_DELIMITER : H264_DELIMITER;
    }

    /**
     * Relabels an HEVC clean random access picture as a broken link (H.265 7.4.2.2), which tells the
     * decoder that the frames before it are not the ones that it was encoded after.
     */
    public static Bytes asBrokenLink(Bytes frame) {
        byte[] copy = frame.toArray();
        for (int at = nextUnit(frame, 0); at < frame.length(); at = nextUnit(frame, at)) {
            if (type(VideoCodec.HEVC, frame.at(at)) == HEVC_CRA) {
                copy[at] = (byte) ((copy[at] & 0x81) | (HEVC_BLA_W_LP << 1));
            }
        }
        return Bytes.of(copy);
    }

    /** Where the next NAL unit begins, after its start code; the frame's length if there is none. */
    static int nextUnit(Bytes frame, int from) {
        for (int i = from + 2; i < frame.length(); i++) {
            if (frame.at(i) == 1 && frame.at(i - 1) == 0 && frame.at(i - 2) == 0) {
                return i + 1;
            }
        }
        return frame.length();
    }

    static int type(VideoCodec codec, int header) {
        return codec == VideoCodec.HEVC ? (header >> 1) & 0x3F : header & 0x1F;
    }

    static boolean isSlice(VideoCodec codec, int type) {
        return codec == VideoCodec.HEVC ? type < 32 : type >= 1 && type <= H264_IDR;
    }

    static boolean isDelimiter(VideoCodec codec, int type) {
        return type == (codec == VideoCodec.HEVC ? 35 : 9);
    }

    static boolean isSequenceSet(VideoCodec codec, int type) {
        return type == (codec == VideoCodec.HEVC ? 33 : 7);
    }

    static boolean isParameterSet(VideoCodec codec, int type) {
        return codec == VideoCodec.HEVC ? type >= 32 && type <= 34 : type == 7 || type == 8;
    }

    private static FrameKind hevcKind(int type) {
        if (type == HEVC_CRA || type == HEVC_BLA_W_LP) {
            return FrameKind.OPEN_KEY;
        }
        return type > HEVC_BLA_W_LP && type < HEVC_CRA ? FrameKind.KEY : FrameKind.DEPENDENT;
    }

    private static FrameKind h264Kind(int type, boolean announced, Bytes sliceHeader) {
        if (type == H264_IDR) {
            return FrameKind.KEY;
        }
        return announced && isIntra(sliceHeader) ? FrameKind.OPEN_KEY : FrameKind.DEPENDENT;
    }

    private static boolean isIntra(Bytes sliceHeader) {
        try {
            BitReader in = BitReader.ofPayload(sliceHeader, 16);
            in.unsigned(); // first_mb_in_slice
            return in.unsigned() % 5 == 2;
        } catch (DamagedMediaException truncated) {
            return false;
        }
    }
}
