package aircheck.downloader.recording;

import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.fetch.SegmentFetcher;
import aircheck.model.ContentHash;
import aircheck.model.playlist.Entry;
import aircheck.model.playlist.MediaPlaylist;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Function;

/**
 * Finds out that an encoder has started again when its playlist does not show it: no dates, and the same
 * names and numbers as before. A playlist that shrinks, or is rewritten without growing, is the hint;
 * a segment whose content has changed is the proof.
 */
final class Restarts {
    /** After this many, the server's versions are taken to change for no reason. */
    private static final int MOST_FALSE_ALARMS = 3;

    private final HlsClient client;
    private final Function<Entry, Optional<String>> hashWhenFetched;
    private long lastSequence = -1;
    private String lastVersion = "";
    private int falseAlarms;

    Restarts(HlsClient client, Function<Entry, Optional<String>> hashWhenFetched) {
        this.client = client;
        this.hashWhenFetched = hashWhenFetched;
    }

    boolean detect(MediaPlaylist playlist, String version) throws InterruptedException {
        Entry last = playlist.last().orElse(null);
        if (last == null || playlist.entries().stream().anyMatch(entry -> entry.date() != null)) {
            return false;
        }
        boolean rewritten =
                last.sequence() == lastSequence && !version.equals(lastVersion) && falseAlarms < MOST_FALSE_ALARMS;
        Optional<String> known =
                rewritten || last.sequence() < lastSequence ? hashWhenFetched.apply(last) : Optional.empty();
        lastSequence = last.sequence();
        lastVersion = version;
        try {
            boolean changed =
                    known.isPresent() && !known.get().equals(ContentHash.of(new SegmentFetcher(client).bytes(last)));
            falseAlarms = changed ? 0 : falseAlarms + (rewritten && known.isPresent() ? 1 : 0);
            return changed;
        } catch (IOException noProof) {
            return false;
        }
    }
}
