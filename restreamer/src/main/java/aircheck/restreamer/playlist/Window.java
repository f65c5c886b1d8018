package aircheck.restreamer.playlist;

import static java.util.Objects.requireNonNullElse;

import aircheck.model.InvalidInputException;
import aircheck.model.TimeRange;
import aircheck.model.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The bounds of a playlist as they were asked for; either may be missing. */
record Window(@Nullable Instant start, @Nullable Instant end) {
    private static final Duration LONGEST_OPEN = Duration.ofHours(12);

    static Window parse(@Nullable String start, @Nullable String end) {
        Instant from = start == null || start.isBlank() ? null : Times.parse("start", start);
        Instant to = end == null || end.isBlank() ? null : Times.parse("end", end);
        if (from != null && to != null) {
            TimeRange.requested("end", from, to);
        }
        return new Window(from, to);
    }

    /** The range, with the footage's own ends for missing bounds; empty if that leaves nothing. */
    Optional<TimeRange> resolve(Supplier<Optional<TimeRange>> footage) {
        if (start != null && end != null) {
            return Optional.of(new TimeRange(start, end));
        }
        return footage.get().flatMap(extent -> {
            Instant from = requireNonNullElse(start, extent.start());
            Instant to = requireNonNullElse(end, extent.end());
            if (Duration.between(from, to).compareTo(LONGEST_OPEN) > 0) {
                throw new InvalidInputException(
                        start == null ? "start" : "end",
                        "is missing, and the range from " + new TimeRange(from, to)
                                + " is over 12 hours; give both start and end");
            }
            return from.isBefore(to) ? Optional.of(new TimeRange(from, to)) : Optional.empty();
        });
    }

    /** As a query string, with the '?' if there is anything in it. */
    String query() {
        StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
        Optional.ofNullable(start).ifPresent(time -> query.add("start=" + time));
        Optional.ofNullable(end).ifPresent(time -> query.add("end=" + time));
        return query.toString();
    }
}
