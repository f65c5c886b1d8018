package aircheck.downloader.recording;

import aircheck.downloader.tracking.Slot;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One segment on its way through {@link Downloads}, whose lock guards all of it. */
final class DownloadJob {
    private static final Duration STALLED_AFTER = Duration.ofSeconds(1);

    final Download download;
    Slot slot;

    @Nullable
    SoundRendition sound;

    /** Where it waits or runs, or will once it has rested. */
    Lane lane;

    /** Null unless it runs. */
    @Nullable
    Progress progress;

    @Nullable
    Thread thread;

    @Nullable
    Instant failingSince;

    boolean listed = true;
    boolean aborted;

    /** Whether its video is stored, and only its sound is still sought. */
    boolean hasVideo;

    /** Whether it is the edge of a long playlist, whose past waits for it. */
    boolean leadsPast;

    int failures;
    int failovers;

    DownloadJob(Download download, Slot slot, Lane lane) {
        this.download = download;
        this.slot = slot;
        this.lane = lane;
    }

    boolean isStalled() {
        return progress != null && progress.isIdleFor(STALLED_AFTER);
    }

    /** Ends the running attempt. Its thread still reports back, so two attempts never overlap. */
    void abort() {
        aborted = true;
        if (thread != null) {
            thread.interrupt();
        }
    }
}
