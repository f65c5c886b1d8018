package aircheck.model;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** What the archive has for a range of time: footage and holes, in order. */
public record Timeline(TimeRange range, List<Span> spans) {
    /** Gaps and overlaps up to this long come from rounded dates, and are ignored. */
    public static final Duration TOLERANCE = Duration.ofMillis(10);

    public sealed interface Span {}

    public record Footage(Segment segment) implements Span {}

    /**
     * Time that cannot be vouched for.
     *
     * @param doubted the suspect or partial segment that covers it, or null if nothing does
     */
    public record Hole(TimeRange range, @Nullable Segment doubted) implements Span {
        @Override
        public String toString() {
            return range
                    + (doubted == null ? " is missing" : " is " + doubted.type().label());
        }
    }

    /**
     * Chooses among segments that may repeat and overlap each other.
     *
     * @param candidates sorted by start, and reaching a little past both ends of the range
     * @param sizeOf asked only to break a tie
     */
    public static Timeline choose(List<Segment> candidates, TimeRange range, ToLongFunction<Segment> sizeOf) {
        return new Timeline(range, SegmentChoice.spans(candidates, range, sizeOf));
    }

    public List<Segment> segments() {
        List<Segment> segments = new ArrayList<>(spans.size());
        for (Span span : spans) {
            if (span instanceof Footage footage) {
                segments.add(footage.segment());
            }
        }
        return segments;
    }

    public List<Hole> holes() {
        return spans.stream()
                .filter(Hole.class::isInstance)
                .map(Hole.class::cast)
                .toList();
    }

    /** Whether two moments are the same but for rounding. */
    public static boolean meet(Instant one, Instant other) {
        return !isWellBefore(one, other) && !isWellBefore(other, one);
    }

    /** Plain arithmetic, because a long playlist asks this a hundred thousand times. */
    static boolean isWellBefore(Instant one, Instant other) {
        long seconds = other.getEpochSecond() - one.getEpochSecond();
        return seconds > 1
                || (seconds >= 0 && seconds * 1_000_000_000 + other.getNano() - one.getNano() > TOLERANCE.toNanos());
    }
}
