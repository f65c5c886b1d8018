package aircheck.downloader.recording;

import static java.util.Comparator.comparingInt;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * The places for one kind of download, which no other kind can take. An attempt that has stalled gives up its place
 * and runs on beside the others.
 */
final class Lane {
    /** Those that have failed least go first, and of them the oldest, since they vanish first. */
    final NavigableSet<DownloadJob> waiting =
            new TreeSet<>(comparingInt((DownloadJob job) -> job.failures).thenComparingLong(job -> job.slot.id()));

    /** In the order in which they began. */
    final List<DownloadJob> running = new ArrayList<>();

    private final int maxWithStalled;

    Lane(int maxWithStalled) {
        this.maxWithStalled = maxWithStalled;
    }

    long moving() {
        return running.stream().filter(job -> !job.isStalled()).count();
    }

    boolean isFull() {
        return running.size() >= maxWithStalled;
    }

    boolean canStart(int places) {
        return !waiting.isEmpty() && !isFull() && moving() < places;
    }
}
