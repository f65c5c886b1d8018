package aircheck.backfiller.retention;

import aircheck.model.Hour;
import aircheck.model.TimeRange;
import aircheck.model.Times;
import java.time.Duration;
import java.time.Instant;

/** A range of one channel that retention leaves alone. */
public record Pin(String id, String channel, String start, String end, String note) {
    /** A segment of the range may begin in the hour before. */
    private static final Duration MARGIN = Duration.ofMinutes(1);

    /** Checks the times, also when it is read from its file. */
    public Pin {
        start = Times.format(Times.parse("start", start));
        end = Times.format(Times.parse("end", end));
    }

    boolean covers(String otherChannel, Hour hour) {
        return channel.equals(otherChannel)
                && hour.range().overlaps(new TimeRange(Instant.parse(start).minus(MARGIN), Instant.parse(end)));
    }
}
