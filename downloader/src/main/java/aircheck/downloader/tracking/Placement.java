package aircheck.downloader.tracking;

import java.time.Duration;
import java.time.Instant;

/**
 * Where in the archive's time a segment goes.
 *
 * @param jumped whether its date does not follow from the segment before, though nothing says why
 */
public record Placement(Instant start, Duration duration, boolean jumped) {
    public Instant end() {
        return start.plus(duration);
    }
}
