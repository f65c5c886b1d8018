package aircheck.downloader.recording;

import aircheck.model.playlist.MediaPlaylist;
import java.time.Duration;

/**
 * How long the recorder waits for things.
 *
 * @param offline between looks at a channel that is off the air
 * @param importantOffline the same for a channel that should always be live
 * @param longestReload between reloads of a live playlist; half a segment if that is shorter
 * @param firstRetry before a failed request is made again; it doubles from there
 * @param soundTimeout how long video waits for its separate sound before it is stored without
 * @param slow a segment that takes this long is suspect, because Twitch has been seen to end a response cleanly, and short, at 60 s
 */
public record RecorderTimings(
        Duration offline,
        Duration importantOffline,
        Duration longestReload,
        Duration firstRetry,
        Duration soundTimeout,
        Duration slow) {
    public static final RecorderTimings STANDARD = new RecorderTimings(
            Duration.ofSeconds(20),
            Duration.ofSeconds(3),
            Duration.ofSeconds(3),
            Duration.ofMillis(250),
            Duration.ofSeconds(10),
            Duration.ofSeconds(59));

    Duration retry(int failures, Duration longest) {
        return shorter(firstRetry.multipliedBy(1L << Math.min(Math.max(0, failures - 1), 10)), longest);
    }

    Duration reload(MediaPlaylist playlist) {
        Duration half =
                playlist.last().map(entry -> entry.duration().dividedBy(2)).orElse(Duration.ofSeconds(1));
        return shorter(half.compareTo(firstRetry) < 0 ? firstRetry : half, longestReload);
    }

    private static Duration shorter(Duration one, Duration other) {
        return one.compareTo(other) < 0 ? one : other;
    }
}
