package aircheck.model;

import static java.util.Comparator.comparing;

import aircheck.model.Timeline.Footage;
import aircheck.model.Timeline.Hole;
import aircheck.model.Timeline.Span;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The rules that turn everything the nodes recorded into one sequence. */
final class SegmentChoice {
    /**
     * One piece of the show. Two nodes can give the same bytes different dates; the piece then fits
     * after a neighbour from either node, so it has an earliest and a latest place.
     */
    private static final class Piece {
        private final Segment earliest;
        private Segment latest;
        private Segment chosen;

        Piece(Segment segment) {
            earliest = segment;
            latest = segment;
            chosen = segment;
        }
    }

    private SegmentChoice() {}

    static List<Span> spans(List<Segment> candidates, TimeRange range, ToLongFunction<Segment> sizeOf) {
        List<Span> spans = new ArrayList<>(candidates.size() + 2);
        Piece previous = null;
        for (Piece piece : pieces(candidates, sizeOf)) {
            if (!piece.earliest.start().isBefore(range.end())) {
                break;
            }
            if (!piece.latest.end().isAfter(range.start()) || overlaps(previous, piece)) {
                continue;
            }
            addGap(spans, range, previous, piece.earliest.start(), piece.chosen.start());
            add(spans, range, piece.chosen);
            previous = piece;
        }
        addGap(spans, range, previous, range.end(), range.end());
        return Collections.unmodifiableList(spans);
    }

    private static boolean overlaps(@Nullable Piece previous, Piece piece) {
        return previous != null && Timeline.isWellBefore(piece.latest.start(), previous.earliest.end());
    }

    private static void addGap(
            List<Span> spans, TimeRange range, @Nullable Piece previous, Instant earliestNext, Instant next) {
        if (Timeline.isWellBefore(previous == null ? range.start() : previous.latest.end(), earliestNext)) {
            Instant from = previous == null ? range.start() : previous.chosen.end();
            spans.add(new Hole(new TimeRange(from, next).clip(range), null));
        }
    }

    private static void add(List<Span> spans, TimeRange range, Segment segment) {
        if (segment.end().isAfter(range.start()) && segment.start().isBefore(range.end())) {
            spans.add(new Footage(segment));
            if (segment.type() != SegmentType.FULL) {
                spans.add(new Hole(segment.range().clip(range), segment));
            }
        }
    }

    private static List<Piece> pieces(List<Segment> candidates, ToLongFunction<Segment> sizeOf) {
        Comparator<Segment> preference = preference(sizeOf);
        List<Piece> pieces = new ArrayList<>(candidates.size());
        int next = 0;
        while (next < candidates.size()) {
            Segment best = candidates.get(next++);
            Instant sharedStart = best.start();
            while (next < candidates.size()
                    && Timeline.meet(sharedStart, candidates.get(next).start())) {
                Segment rival = candidates.get(next++);
                best = preference.compare(rival, best) > 0 ? rival : best;
            }
            if (!best.duration().isZero() && !joinTwin(pieces, best)) {
                pieces.add(new Piece(best));
            }
        }
        return pieces;
    }

    /** Adds the segment to an overlapping piece with the same bytes, if there is one. */
    private static boolean joinTwin(List<Piece> pieces, Segment segment) {
        for (int i = pieces.size() - 1;
                i >= 0
                        && Timeline.isWellBefore(
                                segment.start(), pieces.get(i).latest.end());
                i--) {
            Piece piece = pieces.get(i);
            if (piece.chosen.hash().equals(segment.hash())) {
                piece.latest = segment;
                int trust = segment.type().compareTo(piece.chosen.type());
                if (trust < 0
                        || (trust == 0
                                && i > 0
                                && Timeline.meet(pieces.get(i - 1).chosen.end(), segment.start()))) {
                    piece.chosen = segment;
                }
                return true;
            }
        }
        return false;
    }

    /** The better segment is the greater. */
    private static Comparator<Segment> preference(ToLongFunction<Segment> sizeOf) {
        return comparing(Segment::type, Comparator.reverseOrder())
                .thenComparing(segment -> segment.type() == SegmentType.FULL ? segment.duration() : Duration.ZERO)
                .thenComparing((one, other) -> one.hash().equals(other.hash())
                        ? 0
                        : Long.compare(sizeOf.applyAsLong(one), sizeOf.applyAsLong(other)))
                .thenComparing(Segment::hash);
    }
}
