package aircheck.media.footage;

import aircheck.media.codec.Ticks;
import aircheck.media.container.AudioFrame;
import aircheck.model.TimeRange;
import aircheck.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/** Says which frames of a run a range shows, and until when. Each segment's own date places its frames. */
final class RangeWindow {
    private static final long MARGIN_TICKS = Ticks.PER_SECOND;
    private static final long TOLERANCE_TICKS = Ticks.ceiling(Timeline.TOLERANCE);

    /**
     * @param pts of the frames that are shown, in that order
     * @param start when the first is shown from: its own time, or the range's start if that lies in a still
     * @param end until when the last is shown
     */
    record Wanted(Timestamps pts, long start, long end) {}

    private final TimeRange range;
    private boolean entered;
    /** The range, by the date of the present segment. */
    private long from;

    private long to;
    /** The range, by the dates of the segments in which it starts and ends. */
    private long start;

    private long end;
    private boolean audioAtStart;

    RangeWindow(TimeRange range) {
        this.range = range;
    }

    /** @param offset from the segment's clock to the run's */
    void enter(SegmentReader.Loaded segment, long offset) {
        Instant date = segment.segment().start();
        from = segment.origin() + offset + Ticks.ceiling(Duration.between(date, range.start()));
        to = segment.origin() + offset + Ticks.ceiling(Duration.between(date, range.end()));
        start = !entered || !date.isAfter(range.start()) ? from : start;
        end = !entered || date.isBefore(range.end()) ? to : end;
        entered = true;
        List<AudioFrame> audio = segment.media().audio();
        audioAtStart |= !audio.isEmpty()
                && audio.get(0).pts() + offset < start + MARGIN_TICKS
                && audio.get(audio.size() - 1).pts() + offset > start - MARGIN_TICKS;
    }

    void forgetClock() {
        entered = false;
        audioAtStart = false;
    }

    boolean contains(long pts) {
        return pts >= from && pts < to;
    }

    /** The nearest time in the range, or its end. */
    long clip(long pts) {
        return Math.max(from, Math.min(to, pts));
    }

    /** Whether audio at this time could be wanted. */
    boolean isNear(long pts) {
        return pts >= from - MARGIN_TICKS;
    }

    /**
     * @param shown the times of all frames of a GOP, in order
     * @param inRange those for which {@link #contains} held
     * @param next when the picture after the last is shown, if that is known
     */
    Wanted wanted(long[] shown, List<Long> inRange, OptionalLong next, long step) {
        Timestamps all = Timestamps.of(LongStream.concat(
                LongStream.of(shown), next.stream().filter(pts -> pts > shown[shown.length - 1])));
        Timestamps pts =
                Timestamps.of(inRange.stream().mapToLong(Long::longValue).sorted());
        int after = all.indexFrom(start);
        boolean startsInStill = audioAtStart
                && after > 0
                && after < all.size()
                && all.get(after) > start + TOLERANCE_TICKS
                && Gop.isStill(all.get(after) - all.get(after - 1), step)
                && (pts.isEmpty() || pts.first() == all.get(after));
        if (startsInStill) {
            pts = Timestamps.of(LongStream.of(all.get(after - 1))).then(pts);
        }
        if (pts.isEmpty()) {
            return new Wanted(pts, 0, 0);
        }
        long first = startsInStill ? start : pts.first();
        int following = all.indexFrom(pts.last() + 1);
        long until = following < all.size() ? all.get(following) : pts.last() + step;
        return new Wanted(
                pts,
                first,
                Gop.isStill(until - pts.last(), step)
                        ? Math.max(Math.max(first, pts.last()) + 1, Math.min(until, end))
                        : pts.last() + step);
    }
}
