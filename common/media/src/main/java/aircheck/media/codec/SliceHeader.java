package aircheck.media.codec;

import java.util.List;

/**
 * The start of the header of a picture's first slice (H.264 7.3.3, H.265 7.3.6.1).
 *
 * @param isField whether the picture is one field, and not a frame
 * @param bottomFirst whether it is a bottom field, or a frame whose bottom field is shown first
 * @param fieldsOrdered whether it is a frame whose fields have different places in the order
 * @param order the low bits of its picture order count
 */
record SliceHeader(
        SequenceParameterSet sps,
        int frameNum,
        boolean isField,
        boolean bottomFirst,
        boolean fieldsOrdered,
        int order) {
    static final int MAX_BYTES = 40;

    static SliceHeader parse(NalUnit slice, ParameterSets sets) throws DamagedMediaException {
        BitReader in = atPpsId(slice);
        PictureParameterSet pps = sets.pps(in.unsigned());
        SequenceParameterSet sps = sets.sps(pps.spsId());
        SequenceParameterSet.SliceLayout layout = sps.slices();
        if (slice.isHevc()) {
            in.skip(pps.extraBits());
            in.unsigned(); // slice_type
            in.skip((pps.hasOutputFlag() ? 1 : 0) + (layout.separatePlanes() ? 2L : 0));
            return new SliceHeader(sps, 0, false, false, false, slice.isIdr() ? 0 : in.bits(layout.orderBits()));
        }
        in.skip(layout.separatePlanes() ? 2 : 0);
        int frameNum = in.bits(layout.frameNumBits());
        boolean isField = !layout.framesOnly() && in.flag();
        boolean bottom = isField && in.flag();
        in.skipUnsigned(slice.isIdr() ? 1 : 0);
        int order = in.bits(layout.orderBits());
        int bottomLater = layout.orderType() == 0 && pps.hasBottomFieldOrder() && !isField ? in.signed() : 0;
        return new SliceHeader(sps, frameNum, isField, bottom || bottomLater < 0, bottomLater != 0, order);
    }

    /** A reader at the id of the picture parameter set, for any slice of a picture. */
    static BitReader atPpsId(NalUnit slice) throws DamagedMediaException {
        BitReader in = slice.payload(MAX_BYTES);
        if (slice.isHevc()) {
            in.skip(slice.type() >= NalUnit.HEVC_BLA_W_LP && slice.type() <= 23 ? 2 : 1);
        } else {
            in.skipUnsigned(2);
        }
        return in;
    }

    /**
     * By the picture timing message (H.264 table D-1) where there is one, and otherwise by how the picture is coded. Where
     * the two disagree on which field is first, decoders go by the picture.
     */
    FieldOrder fieldOrder(List<Sei> messages) throws DamagedMediaException {
        Bytes timing = Sei.find(messages, Sei.PICTURE_TIMING);
        if (sps.slices().framesOnly()) {
            return FieldOrder.PROGRESSIVE;
        }
        if (sps.vui().picStructOffset() >= 0
                && 8L * timing.length() >= sps.vui().picStructOffset() + 4) {
            BitReader in = new BitReader(timing);
            in.skip(sps.vui().picStructOffset());
            int structure = in.bits(4);
            if (structure == 0 || structure > 6) {
                return FieldOrder.PROGRESSIVE;
            }
            return (fieldsOrdered ? bottomFirst : structure % 2 == 0) ? FieldOrder.BOTTOM_FIRST : FieldOrder.TOP_FIRST;
        }
        if (!isField && !sps.slices().adaptiveFields()) {
            return FieldOrder.PROGRESSIVE;
        }
        return bottomFirst ? FieldOrder.BOTTOM_FIRST : FieldOrder.TOP_FIRST;
    }
}
