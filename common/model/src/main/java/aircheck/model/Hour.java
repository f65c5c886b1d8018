package aircheck.model;

import static java.time.ZoneOffset.UTC;

import java.time.Instant;
import java.time.LocalDateTime;
import java.util.Optional;
import java.util.regex.Pattern;

/** One UTC hour, which is one folder of the archive: {@code 2026-01-01T12}. */
public record Hour(long sinceEpoch) implements Comparable<Hour> {
    private static final Pattern NAME = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d");
    private static final int SECONDS_IN_HOUR = 3600;

    public static Hour of(Instant moment) {
        return new Hour(Math.floorDiv(moment.getEpochSecond(), SECONDS_IN_HOUR));
    }

    public static Optional<Hour> tryParse(String name) {
        return NAME.matcher(name).matches() ? Times.tryParse(name).map(Hour::of) : Optional.empty();
    }

    public Instant start() {
        return Instant.ofEpochSecond(sinceEpoch * SECONDS_IN_HOUR);
    }

    public TimeRange range() {
        return new TimeRange(start(), plus(1).start());
    }

    public Hour plus(long hours) {
        return new Hour(sinceEpoch + hours);
    }

    @Override
    public int compareTo(Hour other) {
        return Long.compare(sinceEpoch, other.sinceEpoch);
    }

    @Override
    public String toString() {
        String minute = LocalDateTime.ofInstant(start(), UTC).toString();
        return minute.substring(0, minute.length() - ":00".length());
    }
}
