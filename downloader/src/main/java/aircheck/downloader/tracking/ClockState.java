package aircheck.downloader.tracking;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link FootageClock} needs after a restart: which segments are stored, and where each stretch of them ends. */
public record ClockState(List<Stretch> stored, List<Mark> marks) {
    /** Media sequence numbers, both included. */
    public record Stretch(long first, long last) {}

    /** A stored segment that has a neighbour still to come. */
    public record Mark(
            long sequence,
            String name,
            Instant start,
            Instant end,
            @Nullable Long firstPts) {}
}
