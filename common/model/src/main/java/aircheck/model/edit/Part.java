package aircheck.model.edit;

import aircheck.model.Problems;
import aircheck.model.Times;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One piece of an edit.
 *
 * @param place names it in a message
 * @param transition into the next part
 */
public record Part(
        String place,
        Source source,
        Duration fadeIn,
        Duration fadeOut,
        @Nullable Overlay overlay,
        @Nullable Transition transition) {
    /** An image over the part. Its times count from the part's start; a null end is the part's end. */
    public record Overlay(
            String src, Duration start, @Nullable Duration end, Anchor position) {}

    public Duration overlap() {
        return transition == null ? Duration.ZERO : transition.duration();
    }

    /** Whether it has no effect of its own. */
    public boolean isPlain() {
        return fadeIn.isZero() && fadeOut.isZero() && overlay == null && transition == null;
    }

    /** @param overlapBefore how much of it the transition from the part before takes */
    public void checkFits(Duration length, Duration overlapBefore, Problems problems) {
        String lasts = "the part, which lasts " + Times.formatSeconds(length) + " s";
        if (fadeIn.compareTo(length) > 0) {
            problems.add(place + ".fadeIn", "is longer than " + lasts);
        }
        if (fadeOut.compareTo(length) > 0) {
            problems.add(place + ".fadeOut", "is longer than " + lasts);
        }
        if (overlay != null && overlay.start().compareTo(length) >= 0) {
            problems.add(
                    place + ".overlay.start", "is after the end of " + lasts + "; it counts from the part's start");
        }
        if (overlapBefore.plus(overlap()).compareTo(length) > 0) {
            problems.add(
                    place,
                    "lasts " + Times.formatSeconds(length) + " s, but its transitions take "
                            + Times.formatSeconds(overlapBefore.plus(overlap())) + " s of it; shorten them");
        }
    }
}
