package aircheck.downloader.recording;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import aircheck.downloader.source.OfflineException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Future;

/** Tries alternatives in order, without letting one that hangs keep the next from its turn. */
final class FirstSuccess {
    private static final Duration HEAD_START = Duration.ofSeconds(2);

    private FirstSuccess() {}

    /** If all fail, it throws that the channel is off the air if any says so, and otherwise the first failure. */
    static <T> T of(List<Callable<T>> alternatives, Executor workers) throws IOException, InterruptedException {
        CompletionService<T> race = new ExecutorCompletionService<>(workers);
        List<Future<T>> started = new ArrayList<>();
        List<IOException> failures = new ArrayList<>();
        try {
            while (failures.size() < alternatives.size()) {
                if (started.size() < alternatives.size()) {
                    started.add(race.submit(alternatives.get(started.size())));
                }
                Future<T> ended = race.poll(HEAD_START.toMillis(), MILLISECONDS);
                try {
                    if (ended != null) {
                        return result(ended);
                    }
                } catch (IOException failure) {
                    failures.add(failure);
                }
            }
        } finally {
            started.forEach(running -> running.cancel(true));
        }
        throw failures.stream()
                .filter(OfflineException.class::isInstance)
                .findFirst()
                .orElse(failures.get(0));
    }

    /** The result of a task that has ended, or what it threw. */
    static <T> T result(Future<T> ended) throws IOException, InterruptedException {
        try {
            return ended.get();
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof RuntimeException bug) {
                throw bug;
            }
            throw failed.getCause() instanceof IOException cause ? cause : new IOException(failed.getCause());
        }
    }
}
