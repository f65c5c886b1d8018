package aircheck.restreamer.cut;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import aircheck.service.http.Problem;
import java.time.Duration;
import java.util.concurrent.Semaphore;

/** A bound on how much of one kind of work runs at once. */
final class Places {
    /** A short wait lets a burst of quick requests through. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    interface Place extends AutoCloseable {
        @Override
        void close();
    }

    private final Semaphore free;
    private final String refusal;

    Places(int count, String work) {
        free = new Semaphore(count, true);
        refusal = "This node is making " + count + " " + work + " already; try again soon, or raise AIRCHECK_MAX_CUTS";
    }

    Place take() throws InterruptedException {
        if (!free.tryAcquire(PATIENCE.toMillis(), MILLISECONDS)) {
            throw Problem.of(429, refusal).exception();
        }
        return free::release;
    }
}
