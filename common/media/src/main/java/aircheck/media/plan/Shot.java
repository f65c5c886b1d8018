package aircheck.media.plan;

import aircheck.media.footage.Gop;
import aircheck.media.footage.Origin;
import aircheck.media.footage.Timestamps;

/**
 * Frames of one part that are decoded in one go.
 *
 * @param first the GOP in which it begins
 * @param skipped how many of that GOP's frames come before it
 * @param times on the part's clock
 * @param hasWholeGop false for the edge of a range
 */
record Shot(Gop first, Origin origin, int skipped, Timestamps times, long end, boolean hasWholeGop) {
    /** A GOP's frames from one index up to another. Where frames are dropped and repeated, all of it is decoded. */
    static Shot of(Gop gop, int from, int to, boolean resampled) {
        Origin origin = resampled
                ? gop.origin()
                : gop.origin().between(gop.wanted().get(from), gop.wanted().get(to - 1));
        return new Shot(
                gop.withoutFrames(),
                origin,
                from,
                gop.times().slice(from, to),
                to < gop.times().size() ? gop.times().get(to) : gop.end(),
                to - from >= gop.stored().size());
    }

    Shot through(Shot next) {
        return new Shot(
                first,
                origin.through(next.origin),
                skipped,
                times.then(next.times),
                next.end,
                hasWholeGop || next.hasWholeGop);
    }

    long start() {
        return times.first();
    }
}
