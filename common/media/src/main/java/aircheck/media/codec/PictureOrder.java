package aircheck.media.codec;

import org.jspecify.annotations.Nullable;

/**
 * Follows a stream's pictures in decoding order, and tells from their own headers in which order they are shown
 * (H.264 8.2.1, H.265 8.3.1, H.262 6.3.9). That is all there is to go by for a frame that has no timestamp.
 */
public final class PictureOrder {
    /** For a picture whose headers do not tell. */
    public static final long UNKNOWN = Long.MIN_VALUE;

    private static final long SEQUENCE = 1L << 32;

    private final VideoCodec codec;
    private ParameterSets sets;
    private @Nullable SliceHeader firstField;
    private boolean inMpeg2FieldPair;
    private long sequenceStart;
    private long last;
    private long frameTicks;

    public PictureOrder(VideoCodec codec) {
        this.codec = codec;
        sets = ParameterSets.none(codec);
    }

    /** How long the stream says that a frame lasts; 0 if it does not. */
    public long frameTicks() {
        return frameTicks;
    }

    /** Whether this picture is the second field of the frame before it. Ask once for each picture. */
    public boolean completesFrame(Bytes mpeg2Picture) {
        boolean isField = Mpeg2Picture.isField(mpeg2Picture);
        inMpeg2FieldPair = isField && !inMpeg2FieldPair;
        return isField && !inMpeg2FieldPair;
    }

    /** The same, for H.264 or HEVC. */
    public boolean completesFrame(AccessUnit picture) {
        SliceHeader slice = codec == VideoCodec.H264 ? header(picture, true) : null;
        boolean second = slice != null
                && slice.isField()
                && firstField != null
                && firstField.frameNum() == slice.frameNum()
                && firstField.bottomFirst() != slice.bottomFirst();
        firstField = slice != null && slice.isField() && !second ? slice : null;
        return second;
    }

    /** A number that is greater for a frame that is shown later. Ask once for each frame. */
    public long next(Bytes frame) {
        if (codec == VideoCodec.MPEG2) {
            return count(Mpeg2Picture.beginsGop(frame), Mpeg2Picture.temporalReference(frame), 10);
        }
        AccessUnit unit = AccessUnit.of(codec, frame);
        SliceHeader slice = header(unit, false);
        if (slice == null || slice.sps().slices().orderType() == 1) {
            return UNKNOWN;
        }
        frameTicks = slice.sps().vui().frameTicks();
        return slice.sps().slices().orderType() == 2
                ? sequenceStart + ++last
                : count(
                        unit.firstSlice().isIdr(),
                        slice.order(),
                        slice.sps().slices().orderBits());
    }

    /** Of the counts with these low bits, the nearest to the one before. */
    private long count(boolean restarts, int lowBits, int bits) {
        int unused = Long.SIZE - bits;
        sequenceStart += restarts ? SEQUENCE : 0;
        last = restarts ? lowBits : last + (((lowBits - last) << unused) >> unused);
        return sequenceStart + last;
    }

    /** Null for a picture that is damaged, or whose sets came in an earlier segment. */
    private @Nullable SliceHeader header(AccessUnit unit, boolean onlyIfInterlaced) {
        try {
            sets = sets.after(unit.head());
            return unit.hasPicture() && !sets.isEmpty() && (!onlyIfInterlaced || sets.allowsFields())
                    ? SliceHeader.parse(unit.firstSlice(), sets)
                    : null;
        } catch (DamagedMediaException unreadable) {
            return null;
        }
    }
}
