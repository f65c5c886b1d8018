package aircheck.media.codec;

/**
 * What is needed of a sequence parameter set.
 *
 * @param idPosition the bit at which its id stands, counted from the start of the unescaped NAL unit
 * @param format without what only a frame can tell: its field order, rotation and HDR metadata
 */
record SequenceParameterSet(int id, long idPosition, int vpsId, VideoFormat format, SliceLayout slices, Vui vui) {
    static final int MAX_BYTES = 4096;
    private static final int MAX_SIDE = 16_384;

    /**
     * Which fields a slice header has.
     *
     * @param orderType H.264's {@code pic_order_cnt_type}; HEVC has only type 0
     * @param adaptiveFields whether a frame's macroblocks may be coded as fields
     */
    record SliceLayout(
            boolean separatePlanes,
            int frameNumBits,
            int orderType,
            int orderBits,
            boolean framesOnly,
            boolean adaptiveFields) {}

    static SequenceParameterSet parse(NalUnit unit) throws DamagedMediaException {
        BitReader in = unit.payload(MAX_BYTES);
        return unit.isHevc() ? HevcSps.read(in) : H264Sps.read(in);
    }

    /** Reads the cropping window, which both standards write alike. */
    static VideoFormat cropped(BitReader in, VideoCodec codec, long width, long height, int chroma, int fields)
            throws DamagedMediaException {
        boolean crops = in.flag();
        long across =
                width - (crops ? ((long) in.unsigned() + in.unsigned()) * (chroma == 1 || chroma == 2 ? 2 : 1) : 0);
        long down = height - (crops ? ((long) in.unsigned() + in.unsigned()) * (chroma == 1 ? 2 : 1) * fields : 0);
        if (Math.min(across, down) < 1 || Math.max(across, down) > MAX_SIDE) {
            throw new DamagedMediaException("a sequence parameter set describes an impossible picture");
        }
        return VideoFormat.of(codec, (int) across, (int) down);
    }

    static VideoFormat described(VideoFormat size, int chroma, int bitDepth, Vui vui) {
        return size.withSamples(chroma, bitDepth)
                .withSize(size.width(), size.height(), vui.pixelAspect())
                .withColor(vui.color(), HdrMetadata.NONE);
    }
}
