package aircheck.media.process;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;

/** Tells whether some work still gets anywhere. Time that it spends waiting for someone else does not count. */
public final class ProgressMonitor {
    public static final Duration STALL_TIMEOUT = Duration.ofSeconds(60);

    @FunctionalInterface
    public interface Wait<T> {
        T run() throws IOException;
    }

    private final Duration timeout;
    private final LongSupplier nanoTime;
    private final AtomicInteger waiting = new AtomicInteger();
    private volatile long lastProgress;

    public ProgressMonitor() {
        this(STALL_TIMEOUT, System::nanoTime);
    }

    public ProgressMonitor(Duration timeout, LongSupplier nanoTime) {
        this.timeout = timeout;
        this.nanoTime = nanoTime;
        lastProgress = nanoTime.getAsLong();
    }

    /** Another on the same clock, for one step of the work. */
    ProgressMonitor forStep() {
        return new ProgressMonitor(timeout, nanoTime);
    }

    Duration timeout() {
        return timeout;
    }

    public void advance() {
        lastProgress = nanoTime.getAsLong();
    }

    /** Runs a wait for a place, a reader or a retry. */
    public <T> T whileWaiting(Wait<T> wait) throws IOException {
        beginWait();
        try {
            return wait.run();
        } finally {
            endWait();
        }
    }

    public boolean isStalled() {
        return waiting.get() == 0 && nanoTime.getAsLong() - lastProgress > timeout.toNanos();
    }

    void beginWait() {
        waiting.incrementAndGet();
    }

    void endWait() {
        advance();
        waiting.decrementAndGet();
    }
}
