package aircheck.media.codec;

/**
 * The start of a picture parameter set (H.264 7.3.2.2, H.265 7.3.2.3.1).
 *
 * @param hasBottomFieldOrder in H.264, whether a frame's slices give the order of its second field
 * @param hasOutputFlag and {@code extraBits} are fields of HEVC's slice headers
 */
record PictureParameterSet(int id, int spsId, boolean hasBottomFieldOrder, boolean hasOutputFlag, int extraBits) {
    static PictureParameterSet parse(NalUnit unit) throws DamagedMediaException {
        BitReader in = unit.payload(16);
        int id = in.unsigned(unit.isHevc() ? 63 : 255);
        int spsId = in.unsigned(unit.isHevc() ? 15 : 31);
        in.skip(1);
        return unit.isHevc()
                ? new PictureParameterSet(id, spsId, false, in.flag(), in.bits(3))
                : new PictureParameterSet(id, spsId, in.flag(), false, 0);
    }
}
