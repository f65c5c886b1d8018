package aircheck.standalone.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** One process, started again whenever it ends. */
final class Child {
    private static final Duration SHORTEST_PAUSE = Duration.ofMillis(500);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(15);

    /** After running this long, a process that ends is started again at once. */
    private static final Duration STEADY_AFTER = Duration.ofSeconds(30);

    private final String name;
    private final Program.Preparation preparation;
    private final Console console;
    private final Roll roll;
    private final Thread keeper;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private @Nullable Process process;

    Child(String name, Program.Preparation preparation, Console console, Roll roll) {
        this.name = name;
        this.preparation = preparation;
        this.console = console;
        this.roll = roll;
        keeper = new Thread(this::keep, name);
        keeper.setDaemon(true);
    }

    void start() {
        keeper.start();
    }

    void neverRestart() {
        stopping.countDown();
    }

    synchronized void askToStop() {
        try {
            if (process != null) {
                process.getOutputStream().close();
            }
        } catch (IOException alreadyGone) {
            // As wished.
        }
    }

    /** Kills it, and whatever it started, if it has not stopped by the deadline. */
    void awaitStop(long deadlineNanos) throws InterruptedException {
        NANOSECONDS.timedJoin(keeper, deadlineNanos - System.nanoTime());
        synchronized (this) {
            if (process != null && process.isAlive()) {
                console.log("aircheck", name + " did not stop in time and is killed");
                List<ProcessHandle> family = process.descendants().toList();
                process.destroyForcibly().waitFor();
                family.forEach(ProcessHandle::destroyForcibly);
            }
        }
    }

    private void keep() {
        Duration pause = SHORTEST_PAUSE;
        try {
            while (true) {
                long began = System.nanoTime();
                String ending = runOnce();
                // Ctrl-C reaches every process of the terminal at once, so this one may only have been quicker than us.
                if (stopping.await(SHORTEST_PAUSE.toMillis(), MILLISECONDS)) {
                    return;
                }
                pause = System.nanoTime() - began > STEADY_AFTER.toNanos() ? SHORTEST_PAUSE : pause;
                console.log("aircheck", name + " " + ending + "; starting it again");
                if (stopping.await(pause.minus(SHORTEST_PAUSE).toMillis(), MILLISECONDS)) {
                    return;
                }
                pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns how it ended. */
    private String runOnce() throws InterruptedException {
        try {
            Process started = launch(preparation.prepare());
            roll.enter(name, started.toHandle());
            Thread relay = new Thread(() -> relay(started), name + "-log");
            relay.setDaemon(true);
            relay.start();
            int status = started.waitFor();
            relay.join(SHORTEST_PAUSE.toMillis());
            return "ended with status " + status;
        } catch (IOException | RuntimeException failed) {
            return "could not start: " + failed.getMessage();
        }
    }

    private synchronized Process launch(Program program) throws IOException {
        if (stopping.getCount() == 0) {
            throw new InterruptedIOException("the node is stopping");
        }
        ProcessBuilder builder = new ProcessBuilder(program.command()).redirectErrorStream(true);
        builder.environment().keySet().removeIf(variable -> variable.startsWith("AIRCHECK_"));
        builder.environment().putAll(program.environment());
        process = builder.start();
        return process;
    }

    private void relay(Process started) {
        try (BufferedReader lines = started.inputReader(UTF_8)) {
            lines.lines().filter(line -> !line.isBlank()).forEach(line -> console.log(name, line));
        } catch (IOException | UncheckedIOException closed) {
            // The process has ended, which its keeper reports.
        }
    }
}
