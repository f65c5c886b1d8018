package aircheck.media.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.Stream;

/** One running ffmpeg or ffprobe: its pipes, and the watch on its progress. */
final class FfmpegProcess {
    private static final int KEPT_LOG_BYTES = 2048;
    /** A pipe takes this much at once, so each such write shows that the process has read on. */
    private static final int PIPE_BYTES = 1 << 16;

    private static final long CHECK_MILLIS = 500;

    private static final ExecutorService PIPES = Executors.newCachedThreadPool(FfmpegProcess::daemon);
    private static final ScheduledExecutorService WATCH =
            Executors.newSingleThreadScheduledExecutor(FfmpegProcess::daemon);

    private final Process process;
    private final ProgressMonitor work;
    private final ProgressMonitor own;
    private long lastActivity;
    private volatile boolean stalled;

    /** @param work hears of its progress */
    FfmpegProcess(Process process, ProgressMonitor work) {
        this.process = process;
        this.work = work;
        own = work.forStep();
    }

    /** Runs it to its end, and throws unless that was a good one. */
    void finish(Ffmpeg.Feed input, OutputStream output) throws IOException, InterruptedException {
        Future<?> watch = WATCH.scheduleWithFixedDelay(this::check, CHECK_MILLIS, CHECK_MILLIS, MILLISECONDS);
        try {
            Future<String> log = PIPES.submit(() -> tail(process.getErrorStream()));
            Future<Long> copied = PIPES.submit(() -> drain(output));
            feed(input);
            int status = process.waitFor();
            if (stalled) {
                throw new StalledException(work.timeout());
            }
            Ffmpeg.await(copied);
            if (status != 0) {
                throw new IOException("ffmpeg failed with status " + status + ": " + Ffmpeg.await(log));
            }
        } finally {
            watch.cancel(false);
            kill();
            process.destroyForcibly();
        }
    }

    /** Through the handles, because Process.destroy waits for a blocked writer to let go of the pipe. */
    void kill() {
        if (process.isAlive()) {
            // What is called ffmpeg may be a script that starts the real one.
            List<ProcessHandle> children = process.descendants().toList();
            process.toHandle().destroyForcibly();
            children.forEach(ProcessHandle::destroyForcibly);
        }
    }

    private void check() {
        long activity = activity(process.pid());
        if (activity != lastActivity) {
            lastActivity = activity;
            advance();
        } else if (own.isStalled() && process.isAlive()) {
            stalled = true;
            work.advance();
            kill();
        }
    }

    private void advance() {
        own.advance();
        work.advance();
    }

    /** How much it has read and written, which a busy loop does not add to. Where the system does not say, its processor time. */
    private static long activity(long pid) {
        Path proc = Path.of("/proc", Long.toString(pid));
        try {
            long bytes = Files.readAllLines(proc.resolve("io")).stream()
                    .limit(2)
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
            Path children = proc.resolve("task/" + pid + "/children");
            return bytes
                    + Stream.of((Files.exists(children) ? Files.readString(children) : "").split(" ", -1))
                            .filter(child -> !child.isBlank())
                            .mapToLong(child -> activity(Long.parseLong(child.strip())))
                            .sum();
        } catch (IOException | NumberFormatException unavailable) {
            return ProcessHandle.of(pid)
                    .flatMap(handle -> handle.info().totalCpuDuration())
                    .map(Duration::toMillis)
                    .orElse(0L);
        }
    }

    /** A broken pipe is left for the exit status to explain: ffmpeg may have read all that it needs. */
    private void feed(Ffmpeg.Feed input) throws IOException {
        StandardInput pipe = new StandardInput();
        // It cannot be blamed while it waits for its input to be made.
        own.beginWait();
        try {
            input.writeTo(pipe);
            pipe.close();
        } catch (IOException failed) {
            if (!pipe.broken) {
                kill();
                throw failed;
            }
        } finally {
            own.endWait();
        }
    }

    private long drain(OutputStream output) throws IOException {
        // In larger pieces than transferTo would use, since each becomes a write to a socket.
        byte[] buffer = new byte[1 << 17];
        long total = 0;
        try {
            InputStream in = process.getInputStream();
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                own.beginWait();
                try {
                    output.write(buffer, 0, count);
                } finally {
                    own.endWait();
                }
                work.advance();
                total += count;
            }
            return total;
        } catch (IOException | RuntimeException failed) {
            kill();
            throw failed;
        }
    }

    private static String tail(InputStream log) throws IOException {
        String kept = "";
        for (byte[] chunk = log.readNBytes(KEPT_LOG_BYTES); chunk.length > 0; chunk = log.readNBytes(KEPT_LOG_BYTES)) {
            kept += new String(chunk, UTF_8);
            kept = kept.substring(Math.max(0, kept.length() - KEPT_LOG_BYTES));
        }
        return kept.strip().replace("\n", "; ");
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "ffmpeg-pipe");
        thread.setDaemon(true);
        return thread;
    }

    /** Tells a failure of the pipe from a failure of whatever writes to it. */
    private final class StandardInput extends OutputStream {
        private boolean broken;

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; done += PIPE_BYTES) {
                int from = offset + done;
                int count = Math.min(PIPE_BYTES, length - done);
                use(pipe -> pipe.write(bytes, from, count));
            }
        }

        @Override
        public void close() throws IOException {
            use(OutputStream::close);
        }

        private void use(Ffmpeg.Feed step) throws IOException {
            broken = true;
            own.endWait();
            try {
                step.writeTo(process.getOutputStream());
            } finally {
                own.beginWait();
            }
            broken = false;
        }
    }
}
