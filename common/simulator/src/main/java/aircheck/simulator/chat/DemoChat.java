package aircheck.simulator.chat;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Clock;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;

/** Keeps an audience talking in real time. Its first listener also hears what was said since the show began. */
public final class DemoChat implements AutoCloseable {
    private static final long TENTH_MILLIS = 100;

    private final Thread thread;

    public DemoChat(SimulatedChat server, String channel, Instant showStart, Clock clock) {
        thread = new Thread(
                () -> {
                    Audience audience = new Audience(channel, 1);
                    long tenth = showStart.toEpochMilli() / TENTH_MILLIS;
                    while (!Thread.currentThread().isInterrupted()) {
                        for (; server.listeners(channel) > 0 && tenth < clock.millis() / TENTH_MILLIS; tenth++) {
                            audience.during(tenth).forEach(line -> server.send(channel, line));
                        }
                        LockSupport.parkNanos(MILLISECONDS.toNanos(TENTH_MILLIS));
                    }
                },
                "demo-chat");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() {
        thread.interrupt();
    }
}
