package aircheck.media.encode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import aircheck.media.container.Frame;
import aircheck.media.plan.Chunk;
import aircheck.media.process.Ffmpeg;
import aircheck.media.process.ProgressMonitor;
import aircheck.media.process.StalledException;
import aircheck.model.ContentHash;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of one video, and who works on which. Workers here take them in the order in which they were added. A worker
 * on another node borrows one for a few seconds at a time, so a chunk whose worker is lost comes back by itself.
 */
public final class ChunkScheduler implements AutoCloseable {
    /** How long a borrowed chunk may go without a word. */
    public static final Duration LOAN = Duration.ofSeconds(6);

    /** Stands for this node among the workers. */
    public static final String HERE = "";

    /** @param byWorker how many chunks each has finished; those from before a restart count for nobody */
    public record Tally(
            int chunks,
            int finished,
            long frames,
            long finishedFrames,
            long keptFrames,
            Map<String, Integer> byWorker) {
        public static final Tally NONE = new Tally(0, 0, 0, 0, 0, Map.of());

        private Tally plus(Chunk chunk, boolean kept) {
            long keptNow = kept ? chunk.frames() : 0;
            return new Tally(
                    chunks + 1,
                    finished + (kept ? 1 : 0),
                    frames + chunk.frames(),
                    finishedFrames + keptNow,
                    keptFrames + keptNow,
                    byWorker);
        }

        private Tally finishedBy(String worker, Chunk chunk) {
            Map<String, Integer> counts = new TreeMap<>(byWorker);
            counts.merge(worker, 1, Integer::sum);
            return new Tally(chunks, finished + 1, frames, finishedFrames + chunk.frames(), keptFrames, counts);
        }
    }

    private static final class Task {
        private final Chunk chunk;
        private @Nullable String worker;
        private long due;
        private boolean finished;
        private int tries;
        /** How many pieces of the video still wait for it. */
        private int uses;

        Task(Chunk chunk) {
            this.chunk = chunk;
        }

        boolean isFree() {
            return !finished && (worker == null || (!worker.equals(HERE) && System.nanoTime() - due > 0));
        }
    }

    private final Map<String, Task> tasks = new LinkedHashMap<>();
    private final List<Thread> threads = new ArrayList<>();
    private final ChunkEncoder encoder;
    private final EncoderPool pool;
    private final ChunkStore store;
    private final ProgressMonitor monitor;
    private final Consumer<Tally> progress;
    private Tally tally = Tally.NONE;
    private @Nullable IOException failure;

    /**
     * @param encoder its ffmpeg processes end when this is closed
     * @param checkpoints whether chunks stay in the folder, and those that are there already are not made again
     */
    public ChunkScheduler(
            ChunkEncoder encoder,
            EncoderPool pool,
            boolean checkpoints,
            ProgressMonitor monitor,
            Consumer<Tally> progress) {
        this.encoder = encoder;
        this.pool = pool;
        this.monitor = monitor;
        this.progress = progress;
        store = new ChunkStore(encoder.folder(), checkpoints);
    }

    public Encoder encoder() {
        return encoder.encoder();
    }

    /** Has a chunk made that will probably be added later. */
    public synchronized void prepare(Chunk chunk) {
        task(chunk);
    }

    /** Has a chunk made, and keeps it for one call of {@link #take}. */
    public synchronized void add(Chunk chunk) {
        task(chunk).uses++;
    }

    public synchronized boolean isFinished(Chunk chunk) {
        return task(chunk).finished;
    }

    /** Waits for a chunk, and returns its frames. Only one that {@link Chunk#keepsSourceTimes} may lack some. */
    public List<Frame> take(Chunk chunk) throws IOException {
        String name = name(chunk);
        Task task;
        synchronized (this) {
            task = task(chunk);
            awaitFinished(List.of(task));
        }
        List<Frame> frames = store.read(name, chunk);
        synchronized (this) {
            if (--task.uses <= 0) {
                tasks.remove(name);
                store.release(name);
            }
        }
        return frames;
    }

    /** The chunks that another node could borrow now, by name. */
    public synchronized Map<String, Chunk> offers() {
        Map<String, Chunk> offers = new LinkedHashMap<>();
        tasks.forEach((name, task) -> {
            if (failure == null && task.isFree() && task.chunk.travels()) {
                offers.put(name, task.chunk);
            }
        });
        return offers;
    }

    /** Lends a chunk, or extends the loan. Empty if it is someone else's or is finished. */
    public synchronized Optional<Chunk> lend(String name, String worker) {
        Task task = tasks.get(name);
        if (task == null
                || failure != null
                || task.finished
                || !task.chunk.travels()
                || !(task.isFree() || worker.equals(task.worker))) {
            return Optional.empty();
        }
        task.worker = worker;
        task.due = System.nanoTime() + LOAN.toNanos();
        // A borrower renews only while it gets somewhere.
        monitor.advance();
        return Optional.of(task.chunk);
    }

    /** Takes another node's result, if it has the right frames. Returns whether it was still wanted. */
    public boolean deliver(String name, String worker, byte[] encoded) throws IOException {
        Optional<Chunk> chunk = lend(name, worker);
        if (chunk.isPresent()) {
            ChunkEncoder.readWhole(chunk.get(), encoded.clone());
            finish(name, chunk.get(), worker, encoded, true);
        }
        return chunk.isPresent();
    }

    /** An image that one of the chunks needs. */
    public synchronized Optional<Path> image(String name) {
        return tasks.values().stream()
                .filter(task -> task.chunk.images().contains(name))
                .findAny()
                .map(task -> encoder.folder().resolve(name));
    }

    public synchronized void awaitAll() throws IOException {
        awaitFinished(List.copyOf(tasks.values()));
    }

    @Override
    public synchronized void close() {
        fail(new InterruptedIOException("the render was cancelled"));
        threads.forEach(Thread::interrupt);
    }

    private String name(Chunk chunk) {
        return ContentHash.of((chunk.toJson() + encoder().arguments(chunk)).getBytes(UTF_8));
    }

    private synchronized Task task(Chunk chunk) {
        String name = name(chunk);
        Task task = tasks.get(name);
        if (task == null) {
            task = new Task(chunk);
            task.finished = store.has(name);
            tasks.put(name, task);
            tally = tally.plus(chunk, task.finished);
            progress.accept(tally);
            if (!task.finished && failure == null && threads.size() < pool.workers()) {
                Thread thread = new Thread(this::work, "chunk");
                thread.setDaemon(true);
                thread.start();
                threads.add(thread);
            }
            notifyAll();
        }
        return task;
    }

    private synchronized void awaitFinished(List<Task> wanted) throws IOException {
        try {
            while (!wanted.stream().allMatch(task -> task.finished)) {
                if (failure != null) {
                    throw failure;
                }
                wait();
            }
        } catch (InterruptedException stopped) {
            throw new InterruptedIOException("the render was interrupted");
        }
    }

    private void work() {
        try {
            for (Optional<Task> next = awaitFree(); next.isPresent(); next = awaitFree()) {
                boolean urgent = next.get().chunk.kind() == Chunk.Kind.EDGE;
                try (EncoderPool.Place place = monitor.whileWaiting(() -> pool.take(urgent))) {
                    Optional<Task> task = claimFree();
                    if (task.isPresent()) {
                        encode(task.get());
                    }
                }
            }
        } catch (IOException | RuntimeException | InterruptedException | OutOfMemoryError failed) {
            fail(failed instanceof IOException known ? known : new IOException(failed));
        }
    }

    private void encode(Task task) throws IOException {
        Chunk chunk = task.chunk;
        boolean software = encoder().equals(Encoder.SOFTWARE);
        try {
            byte[] encoded = encoder.encode(chunk);
            int frames = (software && chunk.keepsSourceTimes()
                            ? ChunkEncoder.read(chunk, encoded.clone())
                            : ChunkEncoder.readWhole(chunk, encoded.clone()))
                    .size();
            finish(name(chunk), chunk, HERE, encoded, frames == chunk.frames());
        } catch (IOException failed) {
            synchronized (this) {
                task.worker = null;
                // One that stalled has had its tries.
                if (++task.tries >= Ffmpeg.MAX_TRIES || !software || failed.getCause() instanceof StalledException) {
                    throw failed;
                }
            }
        }
    }

    /** Empty once there will be no more. */
    private synchronized Optional<Task> awaitFree() throws InterruptedException {
        while (failure == null && firstFree().isEmpty()) {
            wait(250);
        }
        return failure == null ? firstFree() : Optional.empty();
    }

    private synchronized Optional<Task> claimFree() {
        Optional<Task> next = firstFree();
        next.ifPresent(task -> task.worker = HERE);
        return next;
    }

    private Optional<Task> firstFree() {
        return tasks.values().stream().filter(Task::isFree).findFirst();
    }

    private void finish(String name, Chunk chunk, String worker, byte[] encoded, boolean whole) throws IOException {
        encoder.ffmpeg().noteProgress();
        store.write(name, chunk, encoded, whole);
        synchronized (this) {
            Task task = tasks.get(name);
            if (task != null && !task.finished) {
                task.finished = true;
                tally = tally.finishedBy(worker, chunk);
                progress.accept(tally);
            }
            notifyAll();
        }
    }

    private synchronized void fail(IOException why) {
        failure = requireNonNullElse(failure, why);
        encoder.ffmpeg().close();
        notifyAll();
    }
}
