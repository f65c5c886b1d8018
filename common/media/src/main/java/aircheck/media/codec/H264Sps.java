package aircheck.media.codec;

import java.util.Set;

/** Reads a sequence parameter set of H.264 (7.3.2.1.1). */
final class H264Sps {
    private static final Set<Integer> PROFILES_WITH_CHROMA =
            Set.of(100, 110, 122, 244, 44, 83, 86, 118, 128, 138, 139, 134, 135);

    private H264Sps() {}

    static SequenceParameterSet read(BitReader in) throws DamagedMediaException {
        int profile = in.bits(8);
        in.skip(16);
        long idPosition = in.position();
        int id = in.unsigned(31);
        int chroma = 1;
        int bitDepth = 8;
        boolean separatePlanes = false;
        if (PROFILES_WITH_CHROMA.contains(profile)) {
            chroma = in.unsigned(3);
            separatePlanes = chroma == 3 && in.flag();
            bitDepth += in.unsigned(8);
            in.unsigned(); // bit_depth_chroma_minus8
            in.skip(1);
            skipScalingLists(in, !in.flag() ? 0 : chroma == 3 ? 12 : 8);
        }
        int frameNumBits = in.unsigned(12) + 4;
        int orderType = in.unsigned(2);
        int orderBits = orderType == 0 ? in.unsigned(12) + 4 : 0;
        if (orderType == 1) {
            in.skip(1);
            in.skipUnsigned(2);
            in.skipUnsigned(in.unsigned(255));
        }
        in.unsigned(); // max_num_ref_frames
        in.skip(1);
        long width = (in.unsigned() + 1L) * 16;
        long fieldHeight = (in.unsigned() + 1L) * 16;
        boolean framesOnly = in.flag();
        boolean adaptiveFields = !framesOnly && in.flag();
        in.skip(1);
        int fields = framesOnly ? 1 : 2;
        VideoFormat size =
                SequenceParameterSet.cropped(in, VideoCodec.H264, width, fieldHeight * fields, chroma, fields);
        Vui vui = Vui.read(in, false);
        return new SequenceParameterSet(
                id,
                idPosition,
                0,
                SequenceParameterSet.described(size, chroma, bitDepth, vui),
                new SequenceParameterSet.SliceLayout(
                        separatePlanes, frameNumBits, orderType, orderBits, framesOnly, adaptiveFields),
                vui);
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
}
