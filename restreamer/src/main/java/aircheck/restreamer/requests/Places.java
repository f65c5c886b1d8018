package aircheck.restreamer.requests;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import aircheck.service.http.Problem;
import java.time.Duration;
import java.util.concurrent.Semaphore;

/** A bound on how much of one kind of work runs at once. */
public final class Places {
    /** A short wait lets a burst of quick requests through. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    public interface Place extends AutoCloseable {
        @Override
        void close();
    }

    private final Semaphore free;
    private final String refusal;

    /** @param refusal what a request is told when there is no place */
    public Places(int count, String refusal) {
        free = new Semaphore(count, true);
        this.refusal = refusal;
    }

    public Place take() throws InterruptedException {
        if (!free.tryAcquire(PATIENCE.toMillis(), MILLISECONDS)) {
            throw Problem.of(429, refusal).exception();
        }
        return free::release;
    }
}
