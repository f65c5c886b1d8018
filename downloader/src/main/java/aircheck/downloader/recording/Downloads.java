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
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The segments of one stream that are not stored yet. The live edge, the playlist's past, retries and the search for
 * late sound each have a {@link Lane}, so that none waits behind another.
 */
final class Downloads implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Downloads.class);
    private static final int EDGE_PLACES = 8;
    private static final int OTHER_PLACES = 4;

    /** Of more new segments than the edge has places for, this many are the edge. */
    private static final int EDGE_OF_LONG_LISTING = 3;

    private static final int MAX_UNLISTED = 600;
    private static final int MAX_FAILOVERS = 4;
    private static final int HASHES_KEPT = 16;
    private static final Duration LONGEST_RETRY = Duration.ofSeconds(5);
    private static final Duration GIVE_UP_AFTER = Duration.ofMinutes(20);
    private static final Duration GIVE_UP_ON_SOUND_AFTER = Duration.ofMinutes(5);
    private static final Duration FAILING_AFTER = Duration.ofSeconds(3);
    private static final Duration LOOK_FOR_STALLS_EVERY = Duration.ofMillis(200);

    /** A refusal is believed only after this many tries: an edge server may not have the segment yet. */
    private static final int REFUSALS_BELIEVED = 4;

    private final RecorderContext context;
    private final StreamId stream;
    private final RecordingStatus status;
    private final SegmentPlacer placer;
    private final SegmentFetcher fetcher;
    private final Lane edge = new Lane(24);
    private final Lane past = new Lane(16);
    private final Lane retries = new Lane(12);
    private final Lane lateSound = new Lane(4);
    private final NavigableMap<Long, DownloadJob> jobs = new TreeMap<>();
    private final NavigableMap<Long, String> recentHashes = new TreeMap<>();
    private long highestId = -1;
    private boolean pastHasBreak;
    private boolean refused;
    private boolean diskResting;
    private boolean lookIsDue;
    private boolean closed;

    Downloads(RecorderContext context, StreamId stream, RecordingStatus status, SegmentPlacer placer) {
        this.context = context;
        this.stream = stream;
        this.status = status;
        this.placer = placer;
        fetcher = new SegmentFetcher(context.client());
    }

    /**
     * Takes the latest playlist: new slots become jobs, and waiting ones get their newest address.
     *
     * @param failedOver whether it is the first from another variant, where what has failed deserves a first try
     * @return whether any slot was new
     */
    synchronized boolean update(List<Slot> slots, @Nullable SoundRendition sound, boolean ended, boolean failedOver) {
        long known = highestId;
        jobs.values().forEach(job -> job.listed = false);
        List<DownloadJob> added = new ArrayList<>();
        Slot previous = null;
        for (Slot slot : slots) {
            if (slot.id() > known) {
                noteBreak(previous, slot);
                if (slot.isWanted() && !placer.isStored(slot)) {
                    DownloadJob job = new DownloadJob(new Download(context, stream, fetcher, placer), slot, past);
                    jobs.put(slot.id(), job);
                    added.add(job);
                }
            }
            DownloadJob job = jobs.get(slot.id());
            if (job != null) {
                job.slot = slot;
                job.sound = sound;
                job.listed = true;
            }
            highestId = Math.max(highestId, slot.id());
            previous = slot;
        }
        pastHasBreak = !ended
                && slots.stream()
                        .anyMatch(slot -> slot.stated() == null && slot.entry().discontinuity());
        if (failedOver) {
            fetcher.forget();
            jobs.values().stream().filter(job -> job.listed).forEach(this::startAfresh);
        }
        enqueue(added, ended);
        dropOldestUnlisted();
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

    /** Whether a backup might have a segment, or its sound, that does not come from here. */
    synchronized boolean needsBackup() {
        return jobs.values().stream()
                .anyMatch(job -> job.listed && job.failovers < MAX_FAILOVERS && (job.failures >= 2 || isHeldUp(job)));
    }

    synchronized boolean hasListedWork() {
        return jobs.values().stream().anyMatch(job -> job.listed);
    }

    @Override
    public synchronized void close() {
        closed = true;
        lanes().flatMap(lane -> lane.running.stream()).forEach(DownloadJob::abort);
    }

    private static boolean isHeldUp(DownloadJob job) {
        return job.progress != null
                && (job.progress.isFetching()
                        ? job.progress.isIdleFor(FAILING_AFTER)
                        : job.sound != null && job.sound.isFailing());
    }

    private void noteBreak(@Nullable Slot previous, Slot slot) {
        if (previous == null || slot.entry().discontinuity() || slot.jumped()) {
            fetcher.forget();
        }
        if (previous != null && slot.start().isBefore(previous.end().minusSeconds(1))) {
            LOG.warnf(
                    "%s has dates that step back from %s to %s; where they overlap, cuts use only one of the two",
                    stream, Times.format(previous.end()), Times.format(slot.start()));
        }
    }

    private void enqueue(List<DownloadJob> added, boolean ended) {
        boolean isLong = added.size() > EDGE_PLACES;
        int firstOfEdge = !isLong ? 0 : added.size() - (ended ? 0 : EDGE_OF_LONG_LISTING);
        for (int i = 0; i < added.size(); i++) {
            DownloadJob job = added.get(i);
            job.leadsPast = isLong && i >= firstOfEdge;
            job.lane = i >= firstOfEdge ? edge : past;
            job.lane.waiting.add(job);
        }
        // On a line that is too slow for the stream, what was the edge becomes the past.
        while (edge.waiting.size() > 2 * EDGE_PLACES) {
            DownloadJob overtaken = edge.waiting.first();
            edge.waiting.remove(overtaken);
            overtaken.lane = past;
            past.waiting.add(overtaken);
        }
    }

    private void startAfresh(DownloadJob job) {
        if (job.failures == 0 && !job.isStalled() && !isHeldUp(job)) {
            return;
        }
        boolean wasWaiting = job.lane.waiting.remove(job);
        job.failovers++;
        job.failures = 0;
        if (job.progress != null) {
            job.abort();
        } else if (wasWaiting) {
            job.lane.waiting.add(job);
        }
    }

    private void dropOldestUnlisted() {
        List<DownloadJob> unlisted = jobs.values().stream()
                .filter(job -> !job.listed && job.progress == null)
                .toList();
        unlisted.subList(0, Math.max(0, unlisted.size() - MAX_UNLISTED))
                .forEach(job ->
                        giveUp(job, "it has left the playlist, and " + MAX_UNLISTED + " newer ones are waiting"));
    }

    private void dispatch() {
        if (closed || diskResting) {
            return;
        }
        if (!edge.waiting.isEmpty() && edge.isFull() && edge.running.stream().noneMatch(job -> job.aborted)) {
            // One that has its video already would lose it, so it is only told to hurry.
            edge.running.stream().map(job -> job.sound).filter(Objects::nonNull).forEach(SoundRendition::stopWaiting);
            edge.running.stream()
                    .filter(job -> job.isStalled() && job.progress != null && job.progress.isFetching())
                    .findFirst()
                    .ifPresent(DownloadJob::abort);
        }
        fill(edge, EDGE_PLACES, false);
        // The others share the line with the edge, so they stand back while it is being fetched.
        int places = edge.moving() > 0 ? 1 : OTHER_PLACES;
        if (Stream.concat(edge.waiting.stream(), edge.running.stream())
                .noneMatch(job -> job.leadsPast && !job.isStalled())) {
            // Rounded durations can be counted across a discontinuity only from the side that is placed already.
            fill(past, places, pastHasBreak && placer.isRounded());
        }
        fill(retries, places, false);
        fill(lateSound, places, false);
        if (!lookIsDue && lanes().anyMatch(lane -> !lane.waiting.isEmpty())) {
            lookIsDue = true;
            later(LOOK_FOR_STALLS_EVERY, () -> lookIsDue = false);
        }
    }

    private void fill(Lane lane, int places, boolean newestFirst) {
        while (lane.canStart(places)) {
            DownloadJob job = newestFirst ? lane.waiting.last() : lane.waiting.first();
            Progress progress = new Progress();
            Slot slot = job.slot;
            SoundRendition sound = job.sound;
            lane.waiting.remove(job);
            lane.running.add(job);
            job.progress = progress;
            job.aborted = false;
            context.workers().execute(() -> run(job, slot, sound, progress));
        }
    }

    private void run(DownloadJob job, Slot slot, @Nullable SoundRendition sound, Progress progress) {
        try {
            begin(job);
            Download.Stored stored = job.download.attempt(slot, sound, progress);
            if (succeeded(job, stored)) {
                status.has(stored.segment());
            }
        } catch (IOException failure) {
            failed(job, failure);
        } catch (RuntimeException bug) {
            LOG.errorf(bug, "%s failed on a segment", stream);
            failed(job, new IOException("an unexpected error; the log has the details", bug));
        } catch (InterruptedException stopped) {
            failed(job, new IOException("its server stalled"));
        }
    }

    private synchronized void begin(DownloadJob job) throws InterruptedException {
        if (job.aborted) {
            throw new InterruptedException();
        }
        job.thread = Thread.currentThread();
    }

    private void end(DownloadJob job) {
        job.lane.running.remove(job);
        job.thread = null;
        job.progress = null;
    }

    /** Returns whether the video is new. */
    private synchronized boolean succeeded(DownloadJob job, Download.Stored stored) {
        end(job);
        boolean isNew = !job.hasVideo;
        if (isNew) {
            job.hasVideo = true;
            job.failingSince = null;
            recentHashes.put(job.slot.id(), stored.sourceHash());
            recentHashes.headMap(recentHashes.lastKey() - HASHES_KEPT).clear();
            if (stored.sound() != null) {
                status.soundLacks(stored.sound().lack());
            }
        }
        if (stored.awaitsSound()) {
            retry(
                    job,
                    new IOException(stored.sound() == null ? "" : stored.sound().lack()));
        } else {
            jobs.remove(job.slot.id());
        }
        dispatch();
        return isNew;
    }

    private synchronized void failed(DownloadJob job, IOException failure) {
        end(job);
        if (closed) {
            return;
        }
        if (job.aborted) {
            // The interruption may have closed a file, which says nothing about the disk.
            retry(job, new IOException("its server stalled"));
        } else {
            refused |= StatusException.isFinal(failure) && job.failures == 1;
            if (job.failures >= 2
                    || failure instanceof DiskException
                    || failure instanceof TooLargeException
                    || failure instanceof UnrecordableException) {
                status.segmentFails(failure);
            }
            retry(job, failure);
        }
        dispatch();
    }

    private void retry(DownloadJob job, IOException failure) {
        if (failure instanceof DiskException) {
            job.lane.waiting.add(job);
            diskResting = true;
            later(context.timings().retry(3, LONGEST_RETRY), () -> diskResting = false);
            return;
        }
        job.failures++;
        job.failingSince = requireNonNullElse(job.failingSince, context.clock().instant());
        if (isHopeless(job, job.failingSince, failure)) {
            giveUp(job, String.valueOf(failure.getMessage()));
            return;
        }
        job.lane = job.hasVideo ? lateSound : retries;
        later(context.timings().retry(job.failures, LONGEST_RETRY), () -> {
            if (jobs.containsKey(job.slot.id())) {
                job.lane.waiting.add(job);
            }
        });
    }

    private boolean isHopeless(DownloadJob job, Instant failingSince, IOException failure) {
        return failure instanceof TooLargeException
                || (StatusException.isFinal(failure) && !job.listed && job.failures >= REFUSALS_BELIEVED)
                || failingSince
                        .plus(job.hasVideo ? GIVE_UP_ON_SOUND_AFTER : GIVE_UP_AFTER)
                        .isBefore(context.clock().instant());
    }

    private void giveUp(DownloadJob job, String why) {
        job.lane.waiting.remove(job);
        jobs.remove(job.slot.id());
        // A rendition that is gone for good would log for every segment, and the status has said so once.
        if (!job.hasVideo) {
            LOG.warnf("%s gave up on the segment at %s: %s", stream, Times.format(job.slot.start()), why);
            context.listener().lost(stream);
        }
    }

    private Stream<Lane> lanes() {
        return Stream.of(edge, past, retries, lateSound);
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
