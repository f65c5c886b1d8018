package aircheck.downloader.recording;

import java.time.Duration;

/** Whether one attempt at a segment is getting anywhere. */
final class Progress {
    /** Less than this is a trickle, which is as bad as silence. */
    private static final int STEP_BYTES = 8 << 10;

    private long lastStep = System.nanoTime();
    private long sinceStep;
    private boolean fetching = true;

    synchronized void advance(int bytes) {
        sinceStep += bytes;
        if (sinceStep >= STEP_BYTES) {
            sinceStep = 0;
            lastStep = System.nanoTime();
        }
    }

    /** Says that the server has done its part. The attempt may still wait for its sound or for a neighbour. */
    synchronized void fetched() {
        fetching = false;
    }

    synchronized boolean isFetching() {
        return fetching;
    }

    synchronized boolean isIdleFor(Duration time) {
        return System.nanoTime() - lastStep >= time.toNanos();
    }
}
