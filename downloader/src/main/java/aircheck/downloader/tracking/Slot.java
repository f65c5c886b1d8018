package aircheck.downloader.tracking;

import aircheck.model.playlist.Entry;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A segment's place in the recording, as its playlist tells it.
 *
 * @param id the same for as long as playlists list the segment, and higher for later ones
 * @param stated its date by the playlist, if that has dates
 * @param breakLeft how much of a cued ad break is left at its start
 * @param jumped whether its date does not follow from the segment before, though nothing says why
 */
public record Slot(
        long id,
        Entry entry,
        Instant start,
        @Nullable Instant stated,
        Duration breakLeft,
        boolean jumped,
        Precision precision) {
    public Instant end() {
        return start.plus(entry.duration());
    }

    public boolean isAd() {
        return entry.ad() || breakLeft.multipliedBy(2).compareTo(entry.duration()) > 0;
    }

    public boolean isWanted() {
        return !isAd() && !entry.gap() && entry.duration().toMillis() > 0;
    }

    Slot listedAs(Entry latest) {
        return new Slot(id, latest, start, stated, breakLeft, jumped, precision);
    }
}
