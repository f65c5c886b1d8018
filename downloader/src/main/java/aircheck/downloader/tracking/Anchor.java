package aircheck.downloader.tracking;

import java.time.Duration;
import java.time.Instant;

/** Ties one segment of a playlist without dates to the time that it was given, so that a restart keeps the clock. */
public record Anchor(long sequence, String name, Instant start) {
    public Anchor movedBy(Duration time) {
        return new Anchor(sequence, name, start.plus(time));
    }
}
