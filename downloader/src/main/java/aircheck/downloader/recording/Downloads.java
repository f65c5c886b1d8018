package aircheck.downloader.recording;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import aircheck.downloader.fetch.SegmentFetcher;
import aircheck.downloader.fetch.StatusException;
import aircheck.downloader.fetch.TooLargeException;
import aircheck.downloader.tracking.Slot;
import aircheck.model.StreamId;
import aircheck.model.Times;
import aircheck.model.playlist.UnrecordableException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The segments of one stream that are not stored yet. The oldest go first, since they vanish first. */
final class Downloads implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Downloads.class);
    private static final int AT_ONCE = 4;
    private static final int HASHES_KEPT = 16;
    private static final Duration LONGEST_RETRY = Duration.ofSeconds(5);
    private static final Duration GIVE_UP_AFTER = Duration.ofMinutes(20);

    /** A refusal is believed only after this many tries: an edge server may not have the segment yet. */
    private static final int REFUSALS_BELIEVED = 4;

    private static final class Job {
        private final Download download;
        private Slot slot;
        private @Nullable SoundRendition sound;
        private @Nullable Future<?> running;
        private @Nullable Instant failingSince;
        private boolean listed = true;
        private boolean resting;
        private int failures;

        Job(Download download, Slot slot) {
            this.download = download;
            this.slot = slot;
        }
    }

    private final RecorderContext context;
    private final StreamId stream;
    private final RecordingStatus status;
    private final SegmentFetcher fetcher;
    private final NavigableMap<Long, Job> jobs = new TreeMap<>();
    private final NavigableMap<Long, String> recentHashes = new TreeMap<>();
    private long highestId = -1;
    private boolean refused;
    private boolean diskResting;
    private boolean closed;

    Downloads(RecorderContext context, StreamId stream, RecordingStatus status) {
        this.context = context;
        this.stream = stream;
        this.status = status;
        fetcher = new SegmentFetcher(context.client());
    }

    /**
     * Takes the latest playlist: new slots become jobs, and waiting ones get their newest address.
     *
     * @param stored which slots the archive has already
     * @return whether any slot was new
     */
    synchronized boolean update(List<Slot> slots, @Nullable SoundRendition sound, Predicate<Slot> stored) {
        long known = highestId;
        jobs.values().forEach(job -> job.listed = false);
        Slot previous = null;
        for (Slot slot : slots) {
            if (slot.id() > known && (previous == null || slot.entry().discontinuity() || slot.jumped())) {
                fetcher.forget();
            }
            if (slot.id() > known
                    && previous != null
                    && slot.start().isBefore(previous.end().minusSeconds(1))) {
                LOG.warnf(
                        "%s has dates that step back from %s to %s; where they overlap, cuts use only one of the two",
                        stream, Times.format(previous.end()), Times.format(slot.start()));
            }
            if (slot.id() > known && slot.isWanted() && !stored.test(slot)) {
                jobs.put(slot.id(), new Job(new Download(context, stream, fetcher), slot));
            }
            Job job = jobs.get(slot.id());
            if (job != null) {
                job.slot = slot;
                job.sound = sound;
                job.listed = true;
            }
            highestId = Math.max(highestId, slot.id());
            previous = slot;
        }
        dispatch();
        return highestId > known;
    }

    /** The hash that a recent slot's segment had when it was fetched. */
    synchronized Optional<String> sourceHash(Slot slot) {
        return Optional.ofNullable(recentHashes.get(slot.id()));
    }

    /** Whether a server has refused a segment since the last call, which a new playlist address may cure. */
    synchronized boolean takeRefusal() {
        boolean was = refused;
        refused = false;
        return was;
    }

    @Override
    public synchronized void close() {
        closed = true;
        jobs.values().stream()
                .map(job -> job.running)
                .filter(Objects::nonNull)
                .forEach(running -> running.cancel(true));
    }

    private void dispatch() {
        long free = AT_ONCE
                - jobs.values().stream().filter(job -> job.running != null).count();
        for (Job job : jobs.values()) {
            if (free <= 0 || closed || diskResting) {
                return;
            }
            if (job.running == null && !job.resting) {
                Slot slot = job.slot;
                SoundRendition sound = job.sound;
                job.running = context.workers().submit(() -> run(job, slot, sound));
                free--;
            }
        }
    }

    private void run(Job job, Slot slot, @Nullable SoundRendition sound) {
        try {
            Download.Stored stored = job.download.attempt(slot, sound);
            succeeded(job, stored.sourceHash());
            status.has(stored.segment());
        } catch (IOException failure) {
            failed(job, failure);
        } catch (RuntimeException bug) {
            LOG.errorf(bug, "%s failed on a segment", stream);
            failed(job, new IOException("an unexpected error; the log has the details", bug));
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void succeeded(Job job, String sourceHash) {
        recentHashes.put(job.slot.id(), sourceHash);
        recentHashes.headMap(recentHashes.lastKey() - HASHES_KEPT).clear();
        jobs.remove(job.slot.id());
        dispatch();
    }

    private synchronized void failed(Job job, IOException failure) {
        if (closed) {
            return;
        }
        job.running = null;
        job.failures++;
        job.failingSince = requireNonNullElse(job.failingSince, context.clock().instant());
        refused |= StatusException.isFinal(failure) && job.failures == 2;
        if (job.failures > 2
                || failure instanceof DiskException
                || failure instanceof TooLargeException
                || failure instanceof UnrecordableException) {
            status.segmentFails(failure);
        }
        if (isHopeless(job, job.failingSince, failure)) {
            LOG.warnf(
                    "%s gave up on the segment at %s: %s",
                    stream, Times.format(job.slot.start()), failure.getMessage());
            context.listener().lost(stream);
            jobs.remove(job.slot.id());
        } else if (failure instanceof DiskException) {
            diskResting = true;
            later(context.timings().retry(3, LONGEST_RETRY), () -> diskResting = false);
        } else {
            job.resting = true;
            later(context.timings().retry(job.failures, LONGEST_RETRY), () -> job.resting = false);
        }
        dispatch();
    }

    private boolean isHopeless(Job job, Instant failingSince, IOException failure) {
        if (failure instanceof DiskException) {
            // While the disk is full only the oldest jobs run, so those that have left the playlist are cleared here.
            return !job.listed && jobs.size() > 600;
        }
        return failure instanceof TooLargeException
                || (StatusException.isFinal(failure) && !job.listed && job.failures >= REFUSALS_BELIEVED)
                || failingSince.plus(GIVE_UP_AFTER).isBefore(context.clock().instant());
    }

    private void later(Duration delay, Runnable wake) {
        CompletableFuture.delayedExecutor(delay.toMillis(), MILLISECONDS, Runnable::run)
                .execute(() -> {
                    synchronized (this) {
                        wake.run();
                        dispatch();
                    }
                });
    }
}
