package aircheck.media.codec;

/** Reads a sequence parameter set of HEVC (H.265 7.3.2.2.1). */
final class HevcSps {
    private HevcSps() {}

    static SequenceParameterSet read(BitReader in) throws DamagedMediaException {
        int vpsId = in.bits(4);
        int subLayers = in.bits(3);
        in.skip(1 + 96);
        int subLayerBits = 0;
        for (int i = 0; i < subLayers; i++) {
            subLayerBits += (in.flag() ? 88 : 0) + (in.flag() ? 8 : 0);
        }
        in.skip((subLayers > 0 ? 2L * (8 - subLayers) : 0) + subLayerBits);
        long idPosition = in.position();
        int id = in.unsigned(15);
        int chroma = in.unsigned(3);
        boolean separatePlanes = chroma == 3 && in.flag();
        VideoFormat size = SequenceParameterSet.cropped(in, VideoCodec.HEVC, in.unsigned(), in.unsigned(), chroma, 1);
        int bitDepth = 8 + in.unsigned(8);
        in.unsigned(); // bit_depth_chroma_minus8
        int orderBits = in.unsigned(12) + 4;
        in.skipUnsigned(3 * (in.flag() ? subLayers + 1 : 1) + 6); // buffering, then the sizes of blocks
        boolean usesScalingLists = in.flag();
        if (usesScalingLists && in.flag()) {
            skipScalingLists(in);
        }
        in.skip(2);
        if (in.flag()) { // PCM
            in.skip(8);
            in.skipUnsigned(2);
            in.skip(1);
        }
        skipReferenceSets(in);
        if (in.flag()) { // long-term references
            in.skip(in.unsigned(32) * (orderBits + 1L));
        }
        in.skip(2);
        Vui vui = Vui.read(in, true);
        return new SequenceParameterSet(
                id,
                idPosition,
                vpsId,
                SequenceParameterSet.described(size, chroma, bitDepth, vui),
                new SequenceParameterSet.SliceLayout(separatePlanes, 0, 0, orderBits, true, false),
                vui);
    }

    /** 7.3.4. */
    private static void skipScalingLists(BitReader in) throws DamagedMediaException {
        for (int size = 0; size < 4; size++) {
            for (int matrix = 0; matrix < 6; matrix += size == 3 ? 3 : 1) {
                in.skipUnsigned(!in.flag() ? 1 : (size == 0 ? 16 : 64) + (size > 1 ? 1 : 0));
            }
        }
    }

    /** 7.3.7. A set may be predicted from the one before, and then has a flag or two for each of that one's pictures. */
    private static void skipReferenceSets(BitReader in) throws DamagedMediaException {
        int sets = in.unsigned(64);
        int pictures = 0;
        for (int set = 0; set < sets; set++) {
            if (set > 0 && in.flag()) {
                in.skip(1);
                in.unsigned();
                int used = 0;
                for (int i = 0; i <= pictures; i++) {
                    boolean usedByCurrent = in.flag();
                    used += usedByCurrent || in.flag() ? 1 : 0;
                }
                pictures = used;
            } else {
                pictures = in.unsigned(16) + in.unsigned(16);
                for (int i = 0; i < pictures; i++) {
                    in.unsigned();
                    in.skip(1);
                }
            }
        }
    }
}
