package aircheck.downloader.recording;

import aircheck.downloader.fetch.SegmentFetcher;
import aircheck.downloader.tracking.FootageClock;
import aircheck.downloader.tracking.Measurement;
import aircheck.downloader.tracking.Slot;
import aircheck.media.codec.Ticks;
import aircheck.model.playlist.Entry;
import aircheck.model.playlist.MediaPlaylist;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * The number that a backup has for a segment that was recorded from another variant. Without dates only timestamps
 * can tell, since each packager counts from when it was started.
 */
record BackupAlignment(Slot recorded, long sequence) {
    private static final int MAX_PROBES = 4;

    /** Timestamps that are further apart are on different clocks. */
    private static final long SAME_CLOCK_TICKS = 300 * Ticks.PER_SECOND;

    /** Empty if the timestamps do not tell. */
    static Optional<BackupAlignment> find(FootageClock.Landmark known, MediaPlaylist backup, SegmentFetcher fetcher)
            throws InterruptedException {
        List<Entry> entries = backup.entries();
        if (entries.isEmpty() || !backup.dates().isEmpty()) {
            return Optional.empty();
        }
        long sameNumber = known.slot().entry().sequence() - entries.get(0).sequence();
        int index = sameNumber >= 0 && sameNumber < entries.size() ? (int) sameNumber : entries.size() - 1;
        boolean unbroken = entries.stream().noneMatch(Entry::discontinuity);
        for (int probes = 0; probes < MAX_PROBES; probes++) {
            Entry entry = entries.get(index);
            Measurement footage;
            try {
                footage = Measuring.of(fetcher.bytes(entry));
            } catch (IOException noProof) {
                return Optional.empty();
            }
            if (footage == null) {
                return Optional.empty();
            }
            long ahead = Ticks.between(footage.firstPts(), known.firstPts());
            long steps = Math.round((double) ahead / Math.max(1, Ticks.ceiling(footage.length())));
            int next = (int) Math.max(0, Math.min(entries.size() - 1, index + steps));
            if (next == index) {
                return steps == 0 || (unbroken && Math.abs(ahead) < SAME_CLOCK_TICKS)
                        ? Optional.of(new BackupAlignment(known.slot(), entry.sequence() + steps))
                        : Optional.empty();
            }
            index = next;
        }
        return Optional.empty();
    }

    /** How much higher the backup's numbers are. */
    long shift() {
        return sequence - recorded.entry().sequence();
    }
}
