package aircheck.backfiller.replication;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.InterruptedIOException;

/** Shares a rate among all who use it. */
public final class Throttle {
    public static final Throttle NONE = new Throttle(0);

    private final long bytesPerSecond;
    private long freeAt = System.nanoTime();

    /** @param bytesPerSecond 0 for no limit */
    public Throttle(long bytesPerSecond) {
        this.bytesPerSecond = bytesPerSecond;
    }

    /** Waits until these bytes are paid for, and returns how many nanoseconds that took. */
    public long pay(int bytes) throws InterruptedIOException {
        long wait = reserve(bytes, System.nanoTime());
        try {
            NANOSECONDS.sleep(wait);
            return wait;
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("stopped");
        }
    }

    synchronized long reserve(int bytes, long nowNanos) {
        if (bytesPerSecond == 0) {
            return 0;
        }
        freeAt = (freeAt - nowNanos < 0 ? nowNanos : freeAt) + bytes * 1_000_000_000L / bytesPerSecond;
        return freeAt - nowNanos;
    }
}
