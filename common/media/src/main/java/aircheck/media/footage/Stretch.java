package aircheck.media.footage;

import aircheck.model.Segment;
import aircheck.model.TimeRange;
import java.util.List;
import java.util.Optional;

/**
 * Footage without a hole, and the range that is wanted from it. The segments on either side of the
 * range come too: they may hold its keyframe, its sound, or frames that are stored late.
 *
 * @param from the index of the first segment that lies in the range
 * @param to the index after the last one
 */
record Stretch(TimeRange range, List<Segment> segments, int from, int to) {
    private static final int TAIL_SEGMENTS = 2;

    List<Segment> inRange() {
        return segments.subList(from, to);
    }

    boolean isInRange(int index) {
        return index >= from && index < to;
    }

    /** Without the segments before one. */
    Stretch startingAt(int index) {
        return new Stretch(range, segments.subList(index, segments.size()), from - index, to - index);
    }

    /** The part of the range that the footage covers. */
    TimeRange covered() {
        return new TimeRange(segments.get(from).start(), segments.get(to - 1).end()).clip(range);
    }

    /** Just the end, for a stretch so long that its end is far away. */
    Optional<Stretch> tail() {
        return to - from > 2 * TAIL_SEGMENTS
                ? Optional.of(new Stretch(range, segments, to - TAIL_SEGMENTS, to))
                : Optional.empty();
    }

    /** Some of the segments in the range, with the neighbours that lie beyond its ends. */
    Stretch between(int first, int end) {
        int head = first == from ? 0 : first;
        return new Stretch(range, segments.subList(head, end == to ? segments.size() : end), first - head, end - head);
    }

    /** The same footage, wanted whole. */
    Stretch whole() {
        return new Stretch(range.widen(Segment.LONGEST), inRange(), 0, to - from);
    }
}
