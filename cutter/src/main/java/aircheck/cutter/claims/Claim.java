package aircheck.cutter.claims;

import aircheck.cutter.database.Json;
import aircheck.cutter.events.Event;
import aircheck.cutter.events.State;
import aircheck.media.process.ProgressMonitor;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One cutter's hold on one job. Every write through it is fenced: it fails once the job has been cancelled or taken over. */
public final class Claim {
    private final Claims claims;
    private final long fence;
    private final Set<Runnable> stoppers = new HashSet<>();
    private final ProgressMonitor monitor = new ProgressMonitor();
    private final Set<String> warnings = new LinkedHashSet<>();
    private volatile Event event;
    private volatile boolean revoked;
    private volatile @Nullable ObjectNode progress;
    private String stage = "";
    private long stageBegan;
    private double firstFraction;

    Claim(Claims claims, Event event) {
        this.claims = claims;
        this.event = event;
        fence = event.fence;
    }

    /** The row as this claim last wrote it. */
    public Event event() {
        return event;
    }

    /** The lease is renewed only while this says that the work gets somewhere. */
    public ProgressMonitor monitor() {
        return monitor;
    }

    /** Notes what the video could not keep, for its editor. */
    public synchronized void warn(String warning) {
        if (!warning.isEmpty()) {
            warnings.add(warning);
        }
    }

    public synchronized String warning() {
        return String.join(". ", warnings);
    }

    /** Changes the locked row. The change is given the database's time. */
    public void update(String action, BiConsumer<Event, Instant> change) throws InterruptedIOException {
        event = claims.update(event.id, fence, action, change).orElseThrow(Claim::lost);
        monitor.advance();
    }

    /** For a FINALIZING job of which certainly nothing was published. It is then like any failed attempt. */
    public void startOver(IOException reason) throws InterruptedIOException {
        update("fail", (row, now) -> {
            row.state = State.CLAIMED;
            row.uploadState = null;
            claims.retries().after(reason, row, now);
        });
    }

    /** What the destination has remembered so far. */
    public ObjectNode memory() {
        return event.uploadState instanceof ObjectNode kept ? kept.deepCopy() : Json.object();
    }

    public void remember(ObjectNode memory) throws InterruptedIOException {
        update("upload", (row, now) -> row.uploadState = memory.deepCopy());
    }

    /** Whether a passing failure now would be the last that the job is allowed. */
    public boolean isLastAttempt() {
        return event.attempts + 1 >= claims.retries().most();
    }

    /** @param more what else to show, such as the speed */
    public synchronized void report(String newStage, double fraction, Map<String, ?> more) {
        monitor.advance();
        if (!newStage.equals(stage)) {
            stage = newStage;
            stageBegan = System.nanoTime();
            firstFraction = fraction;
        }
        double seconds = (double) (System.nanoTime() - stageBegan) / 1e9;
        double done = Math.min(1, fraction);
        ObjectNode report = Json.object().put("stage", stage).put("fraction", (double) Math.round(done * 1000) / 1000);
        report.put(
                "seconds_left",
                done > firstFraction ? Long.valueOf(Math.round(seconds * (1 - done) / (done - firstFraction))) : null);
        progress = report.setAll(Json.MAPPER.<ObjectNode>valueToTree(more));
    }

    /** Runs work that the stopper can end from another thread, and has it ended if the claim is lost. */
    public <T> T stoppably(Runnable stopper, Work<T> work) throws IOException {
        synchronized (this) {
            stoppers.add(stopper);
        }
        try {
            if (revoked) {
                stopper.run();
                throw lost();
            }
            return work.run();
        } finally {
            synchronized (this) {
                stoppers.remove(stopper);
            }
        }
    }

    @FunctionalInterface
    public interface Work<T> {
        T run() throws IOException;
    }

    /** Stops whatever is being done for it. */
    public void revoke() {
        List<Runnable> running;
        synchronized (this) {
            revoked = true;
            running = List.copyOf(stoppers);
        }
        running.forEach(Runnable::run);
    }

    public boolean isRevoked() {
        return revoked;
    }

    public long fence() {
        return fence;
    }

    @Nullable
    ObjectNode progress() {
        return progress;
    }

    private static InterruptedIOException lost() {
        return new InterruptedIOException("the job was cancelled, or another cutter has it");
    }
}
