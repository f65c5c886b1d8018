package aircheck.downloader.fetch;

import aircheck.media.container.Media;
import java.time.Duration;

/**
 * The bounds of one request.
 *
 * @param raceAfter when a second request starts beside an unfinished one
 * @param silence how long it may go without a byte
 */
public record Limits(long bytes, Duration raceAfter, Duration silence, Duration total) {
    public static final Limits PLAYLIST =
            new Limits(16 << 20, Duration.ofSeconds(2), Duration.ofSeconds(8), Duration.ofSeconds(30));

    private static final long SMALLEST_SEGMENT_LIMIT = 64 << 20;

    /** 100 Mb/s, which is beyond any live stream. */
    private static final long MOST_BYTES_PER_SECOND = 12_500_000;

    /** A segment that takes longer to fetch than to play is falling behind, so that is when it is raced. */
    public static Limits segment(Duration length) {
        long bytes =
                Math.min(Media.LARGEST, Math.max(SMALLEST_SEGMENT_LIMIT, length.toSeconds() * MOST_BYTES_PER_SECOND));
        Duration raceAfter = Duration.ofMillis(Math.max(1000, Math.min(5000, length.toMillis())));
        return new Limits(bytes, raceAfter, Duration.ofSeconds(15), Duration.ofMinutes(2));
    }
}
