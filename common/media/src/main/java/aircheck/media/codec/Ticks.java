package aircheck.media.codec;

import java.time.Duration;

/** Arithmetic on the 90 kHz clock of MPEG systems, which wraps at 33 bits. */
public final class Ticks {
    public static final long PER_SECOND = 90_000;

    private static final long NANOS_PER_SECOND = 1_000_000_000;
    private static final int UNUSED_BITS = Long.SIZE - 33;

    private Ticks() {}

    /** From {@code earlier} to {@code later} by the shorter way round the clock. */
    public static long between(long earlier, long later) {
        return ((later - earlier) << UNUSED_BITS) >> UNUSED_BITS;
    }

    /** The nearest tick to a count of some other unit. */
    public static long rescale(long count, long perSecond) {
        return Math.floorDiv(count, perSecond) * PER_SECOND
                + (Math.floorMod(count, perSecond) * PER_SECOND + perSecond / 2) / perSecond;
    }

    /** The first tick at or after this much time. */
    public static long ceiling(Duration time) {
        return time.getSeconds() * PER_SECOND + (time.getNano() * PER_SECOND + NANOS_PER_SECOND - 1) / NANOS_PER_SECOND;
    }

    public static Duration toDuration(long ticks) {
        return Duration.ofSeconds(ticks / PER_SECOND, ticks % PER_SECOND * NANOS_PER_SECOND / PER_SECOND);
    }
}
