package aircheck.model.playlist;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One segment in a media playlist.
 *
 * @param date as stated on this very entry
 * @param init the section that must go in front of it
 * @param gap whether the server says that it does not exist
 * @param ad whether its title or a date range marks it as an ad. A cue can make it one too.
 */
public record Entry(
        long sequence,
        Resource media,
        @Nullable Resource init,
        Duration duration,
        String title,
        @Nullable Instant date,
        boolean discontinuity,
        boolean gap,
        boolean ad,
        @Nullable Cue cue) {
    public Entry numbered(long number) {
        return new Entry(number, media, init, duration, title, date, discontinuity, gap, ad, cue);
    }

    Entry asAd() {
        return new Entry(sequence, media, init, duration, title, date, discontinuity, gap, true, cue);
    }
}
