package aircheck.media.codec;

import java.util.Set;

/** Reads the picture's format from a sequence parameter set. */
final class SequenceParameters {
    private static final int LARGEST_SIDE = 16_384;
    private static final int LONGEST_SET = 4096;
    private static final Set<Integer> H264_PROFILES_WITH_CHROMA =
            Set.of(100, 110, 122, 244, 44, 83, 86, 118, 128, 138, 139, 134, 135);

    private SequenceParameters() {}

    /** H.264 7.3.2.1.1. */
    static VideoFormat h264(Bytes nal) throws DamagedMediaException {
        BitReader in = BitReader.ofPayload(nal, LONGEST_SET);
        in.skip(8);
        int profile = in.bits(8);
        in.skip(16);
        in.unsigned(); // seq_parameter_set_id
        int chroma = 1;
        int bitDepth = 8;
        if (H264_PROFILES_WITH_CHROMA.contains(profile)) {
            chroma = in.unsigned();
            in.skip(chroma == 3 ? 1 : 0);
            bitDepth += in.unsigned();
            in.unsigned(); // bit_depth_chroma_minus8
            in.skip(1);
            if (in.flag()) {
                skipScalingLists(in, chroma == 3 ? 12 : 8);
            }
        }
        in.unsigned(); // log2_max_frame_num_minus4
        skipPictureOrder(in);
        in.unsigned(); // max_num_ref_frames
        in.skip(1);
        long width = (in.unsigned() + 1L) * 16;
        long fieldHeight = (in.unsigned() + 1L) * 16;
        int fields = in.flag() ? 1 : 2;
        in.skip(fields);
        return cropped(in, VideoCodec.H264, width, fieldHeight * fields, chroma, fields)
                .withDepth(bitDepth);
    }

    /** H.265 7.3.2.2.1. */
    static VideoFormat hevc(Bytes nal) throws DamagedMediaException {
        BitReader in = BitReader.ofPayload(nal, LONGEST_SET);
        in.skip(16 + 4);
        int subLayers = in.bits(3);
        in.skip(1 + 96);
        int subLayerBits = 0;
        for (int i = 0; i < subLayers; i++) {
            subLayerBits += (in.flag() ? 88 : 0) + (in.flag() ? 8 : 0);
        }
        in.skip((subLayers > 0 ? 2 * (8 - subLayers) : 0) + subLayerBits);
        in.unsigned(); // sps_seq_parameter_set_id
        int chroma = in.unsigned();
        in.skip(chroma == 3 ? 1 : 0);
        int width = in.unsigned();
        int height = in.unsigned();
        return cropped(in, VideoCodec.HEVC, width, height, chroma, 1).withDepth(8 + in.unsigned());
    }

    private record Picture(VideoCodec codec, long width, long height, int chroma) {
        VideoFormat withDepth(int bitDepth) throws DamagedMediaException {
            if (Math.min(width, height) < 1
                    || Math.max(width, height) > LARGEST_SIDE
                    || chroma > 3
                    || bitDepth < 8
                    || bitDepth > 16) {
                throw new DamagedMediaException("a sequence parameter set describes an impossible picture");
            }
            return new VideoFormat(codec, (int) width, (int) height, chroma, bitDepth);
        }
    }

    private static Picture cropped(BitReader in, VideoCodec codec, long width, long height, int chroma, int fields)
            throws DamagedMediaException {
        if (!in.flag()) {
            return new Picture(codec, width, height, chroma);
        }
        long across = ((long) in.unsigned() + in.unsigned()) * (chroma == 1 || chroma == 2 ? 2 : 1);
        long down = ((long) in.unsigned() + in.unsigned()) * (chroma == 1 ? 2 : 1) * fields;
        return new Picture(codec, width - across, height - down, chroma);
    }

    private static void skipScalingLists(BitReader in, int lists) throws DamagedMediaException {
        for (int list = 0; list < lists; list++) {
            int entries = !in.flag() ? 0 : list < 6 ? 16 : 64;
            int scale = 8;
            for (int i = 0; i < entries && scale != 0; i++) {
                scale = (scale + in.signed()) & 0xFF;
            }
        }
    }

    private static void skipPictureOrder(BitReader in) throws DamagedMediaException {
        int type = in.unsigned();
        if (type == 0) {
            in.unsigned();
        } else if (type == 1) {
            in.skip(1);
            in.signed();
            in.signed();
            for (int i = in.unsigned(); i > 0; i--) {
                in.signed();
            }
        }
    }
}
