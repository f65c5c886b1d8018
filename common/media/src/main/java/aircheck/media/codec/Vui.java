package aircheck.media.codec;

/**
 * The video usability information of a sequence parameter set (H.264 E.1.1, H.265 E.2.1).
 *
 * @param frameTicks how long a frame lasts; 0 if it does not say
 * @param picStructOffset how many bits of a picture timing message come before its field order; -1 if it has none
 */
record Vui(PixelAspect pixelAspect, ColorFormat color, long frameTicks, int picStructOffset) {
    static final Vui NONE = new Vui(PixelAspect.SQUARE, ColorFormat.UNTAGGED, 0, -1);
    private static final int EXTENDED_ASPECT = 255;
    /** Table E-1. */
    private static final int[] ASPECTS = {
        1, 1, 1, 1, 12, 11, 10, 11, 16, 11, 40, 33, 24, 11, 20, 11, 32, 11, 80, 33, 18, 11, 15, 11, 64, 33, 160, 99, 4,
        3, 3, 2, 2, 1
    };

    /** Some encoders end the set early. What was read until then still counts, as it does for decoders. */
    static Vui read(BitReader in, boolean hevc) {
        PixelAspect aspect = PixelAspect.SQUARE;
        ColorFormat color = ColorFormat.UNTAGGED;
        long frameTicks = 0;
        try {
            if (!in.flag()) {
                return NONE;
            }
            aspect = in.flag() ? aspect(in) : aspect;
            in.skip(in.flag() ? 1 : 0); // overscan
            if (in.flag()) {
                in.skip(3);
                boolean full = in.flag();
                color = in.flag()
                        ? ColorFormat.of(full, in.bits(8), in.bits(8), in.bits(8))
                        : color.withFullRange(full);
            }
            if (in.flag()) {
                color = color.withChromaLocation(in.unsigned());
                in.unsigned(); // that of the bottom field
            }
            if (hevc) {
                in.skip(3);
                in.skipUnsigned(in.flag() ? 4 : 0); // default display window
            }
            if (in.flag()) {
                long units = Integer.toUnsignedLong(in.bits(32));
                long perSecond = Integer.toUnsignedLong(in.bits(32));
                frameTicks = perSecond == 0 ? 0 : Ticks.rescale(hevc ? units : 2 * units, perSecond);
                in.skip(1);
            }
            return new Vui(aspect, color, frameTicks, hevc ? -1 : picStructOffset(in));
        } catch (DamagedMediaException endsEarly) {
            return new Vui(aspect, color, frameTicks, -1);
        }
    }

    private static PixelAspect aspect(BitReader in) throws DamagedMediaException {
        int index = in.bits(8);
        if (index == EXTENDED_ASPECT) {
            return PixelAspect.of(in.bits(16), in.bits(16));
        }
        return 2 * index < ASPECTS.length
                ? PixelAspect.of(ASPECTS[2 * index], ASPECTS[2 * index + 1])
                : PixelAspect.SQUARE;
    }

    /** Walks the two sets of HRD parameters (H.264 E.1.2). */
    private static int picStructOffset(BitReader in) throws DamagedMediaException {
        int delayBits = 0;
        for (int set = 0; set < 2; set++) {
            if (in.flag()) {
                int buffers = in.unsigned(31) + 1;
                in.skip(8);
                for (int i = 0; i < buffers; i++) {
                    in.skipUnsigned(2);
                    in.skip(1);
                }
                in.skip(5);
                delayBits = in.bits(5) + 1 + in.bits(5) + 1;
                in.skip(5);
            }
        }
        in.skip(delayBits > 0 ? 1 : 0);
        return in.flag() ? delayBits : -1;
    }
}
