package aircheck.media.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The ffmpeg processes of one piece of work. Closing it, from any thread, ends them all and allows no more. */
public final class Ffmpeg implements AutoCloseable {
    /** Enough for an ffmpeg that froze, was killed, or ran out of memory beside others. */
    public static final int MAX_TRIES = 3;

    private static final List<String> COMMAND = List.of("ffmpeg", "-hide_banner", "-nostats", "-v", "error");
    private static final List<String> PROBE = List.of("ffprobe", "-v", "error");

    /** Writes a process's input. */
    @FunctionalInterface
    public interface Feed {
        Feed NONE = out -> {};

        void writeTo(OutputStream out) throws IOException;
    }

    private final Set<FfmpegProcess> running = new HashSet<>();
    private final @Nullable Path folder;
    private final Consumer<String> commands;
    private final ProgressMonitor monitor;
    private volatile boolean closed;

    public Ffmpeg() {
        this(null, command -> {}, new ProgressMonitor());
    }

    private Ffmpeg(@Nullable Path folder, Consumer<String> commands, ProgressMonitor monitor) {
        this.folder = folder;
        this.commands = commands;
        this.monitor = monitor;
    }

    /**
     * For long work, which yields the processor to recording. It runs in a folder, once that exists, so that a filter can name
     * a file there without any escaping.
     *
     * @param commands hears each command line
     */
    public static Ffmpeg background(Path folder, Consumer<String> commands, ProgressMonitor monitor) {
        return new Ffmpeg(folder, commands, monitor);
    }

    /** False for a cancel, a stall, a full disk, or an ffmpeg that is missing or was killed. */
    public static boolean isFaultOfInput(IOException failure) {
        String message = String.valueOf(failure.getMessage());
        return message.startsWith("ffmpeg failed") && !message.matches("(?s).*(No space left|status 1(27|37|43)\\b).*");
    }

    /** Runs something again if an ffmpeg in it stalls. */
    public static <T> T retryingStalls(ProgressMonitor.Wait<T> attempt) throws IOException {
        for (int tries = 1; ; tries++) {
            try {
                return attempt.run();
            } catch (StalledException stalled) {
                if (tries == MAX_TRIES) {
                    throw new IOException(stalled.getMessage() + ", " + tries + " times", stalled);
                }
            }
        }
    }

    /** Runs to the end and returns what it wrote. One that stalls is run again, so the input must be repeatable. */
    public byte[] collect(List<String> arguments, Feed input) throws IOException {
        return collect(COMMAND, arguments, input);
    }

    /** Runs once, to the end. Output is passed on as it comes; if anything fails, the process is ended before it can finish its file. */
    public void run(List<String> arguments, Feed input, OutputStream output) throws IOException {
        execute(Arguments.join(COMMAND, arguments), input, output);
    }

    /** Runs without input, and returns what it printed. */
    public String text(List<String> arguments) throws IOException {
        return new String(collect(arguments, Feed.NONE), UTF_8);
    }

    /** Runs ffprobe, and returns what it printed. */
    public String probe(List<String> arguments, Feed input) throws IOException {
        return new String(collect(PROBE, arguments, input), UTF_8);
    }

    /** Marks a step of the work as done, and throws if the work was cancelled. */
    public void noteProgress() throws InterruptedIOException {
        if (closed) {
            throw new InterruptedIOException("the work was cancelled");
        }
        monitor.advance();
    }

    @Override
    public synchronized void close() {
        closed = true;
        running.forEach(FfmpegProcess::kill);
    }

    /** Waits for a task, and throws what it threw. */
    static <T> T await(Future<T> task) throws IOException, InterruptedException {
        try {
            return task.get();
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof IOException cause) {
                throw cause;
            }
            throw new IllegalStateException(failed.getCause());
        }
    }

    private byte[] collect(List<String> program, List<String> arguments, Feed input) throws IOException {
        return retryingStalls(() -> {
            ByteArrayOutputStream output = new ByteArrayOutputStream();
            execute(Arguments.join(program, arguments), input, output);
            return output.toByteArray();
        });
    }

    private void execute(List<String> command, Feed input, OutputStream output) throws IOException {
        FfmpegProcess process = start(command);
        try {
            process.finish(input, output);
        } catch (IOException failed) {
            noteProgress();
            throw failed;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("ffmpeg was interrupted");
        } finally {
            synchronized (this) {
                running.remove(process);
            }
        }
        noteProgress();
    }

    private synchronized FfmpegProcess start(List<String> command) throws IOException {
        noteProgress();
        commands.accept(String.join(" ", command));
        try {
            ProcessBuilder builder = folder == null
                    ? new ProcessBuilder(command)
                    : new ProcessBuilder(Arguments.join(List.of("nice", "-n", "10"), command))
                            .directory(Files.isDirectory(folder) ? folder.toFile() : null);
            FfmpegProcess process = new FfmpegProcess(builder.start(), monitor);
            running.add(process);
            return process;
        } catch (IOException missing) {
            throw new IOException("ffmpeg could not be started; install version 5.1 or newer on the PATH", missing);
        }
    }
}
