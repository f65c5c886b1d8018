package aircheck.cutter.jobs;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import aircheck.cutter.claims.Claim;
import aircheck.cutter.claims.Claims;
import aircheck.cutter.database.Database;
import aircheck.cutter.events.Event;
import aircheck.cutter.events.Journal;
import aircheck.cutter.events.State;
import aircheck.cutter.events.StateChanged;
import aircheck.cutter.node.Roster;
import aircheck.cutter.production.JobFootage;
import aircheck.cutter.production.Workshop;
import aircheck.model.Segment;
import aircheck.model.SegmentStored;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.service.events.Subscriptions;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;

/** Claims jobs when something says that there may be one, and every second in case nothing does. */
@Singleton
final class Dispatcher {
    private static final int PAGE = 20;

    /** A node with holes leaves a job that allows them to other nodes for this long, in case one has none. */
    private static final Duration COURTESY = Duration.ofSeconds(3);

    private final Claims claims;
    private final Workers workers;
    private final Destinations destinations;
    private final JobFootage footage;
    private final Database database;
    private final Roster roster;
    private final Semaphore wakes = new Semaphore(0);
    private final Semaphore leftovers = new Semaphore(1);
    private volatile Set<StreamId> awaited = Set.of();

    Dispatcher(
            Claims claims,
            Workers workers,
            Destinations destinations,
            JobFootage footage,
            Database database,
            Roster roster) {
        this.claims = claims;
        this.workers = workers;
        this.destinations = destinations;
        this.footage = footage;
        this.database = database;
        this.roster = roster;
    }

    void start(@Observes StartupEvent started, Journal journal, Subscriptions events, Workshop workshop) {
        journal.afterStateChange(wakes::release);
        events.listen(StateChanged.TOPIC, StateChanged.class, this::heard);
        events.listen(SegmentStored.TOPIC, SegmentStored.class, event -> {
            event.segment().ifPresent(footage.index()::announce);
            if (event.segment().map(Segment::stream).filter(awaited::contains).isPresent()) {
                wakes.release();
            }
        });
        database.repeat("expiry of leases", Duration.ofSeconds(1), claims::expire);
        database.repeat("dispatcher", Duration.ofMillis(1), () -> {
            await(wakes, 1);
            dispatch(false);
            if (workshop.hasRoom()) {
                dispatch(true);
            }
        });
        database.repeat("removal of leftovers", Duration.ofMillis(200), () -> {
            await(leftovers, 5);
            workshop.sweep(workers::isRunning);
            destinations.sweep();
        });
    }

    private void heard(StateChanged change) {
        if (change.state() == State.UNEDITED && workers.isRunning(change.id())) {
            workers.renew();
        } else if (change.state() == State.EDITED || change.state() == State.MODIFIED) {
            wakes.release();
        }
    }

    private void dispatch(boolean cuts) {
        Set<StreamId> waiting = new HashSet<>();
        int passed = 0;
        for (boolean more = true; more && workers.hasRoom(cuts); ) {
            List<Event> due = claims.due(cuts, passed, PAGE);
            more = due.size() == PAGE;
            for (int i = 0; i < due.size() && workers.hasRoom(cuts); i++) {
                Event event = due.get(i);
                boolean ready = !workers.isRunning(event.id) && (cuts ? hasFootage(event) : reaches(event));
                Optional<Claim> claim = ready ? claims.take(event) : Optional.empty();
                claim.ifPresent(taken -> workers.start(taken, () -> {
                    wakes.release();
                    leftovers.release();
                }));
                if (cuts && !ready) {
                    waiting.add(event.stream());
                }
                passed += claim.isPresent() ? 0 : 1;
            }
        }
        awaited = cuts ? waiting : awaited;
    }

    private boolean hasFootage(Event event) {
        List<TimeRange> missing = footage.missing(event, event.allowHoles);
        if (!missing.isEmpty()) {
            claims.noteMissing(event, missing);
            return false;
        }
        return !event.allowHoles
                || footage.missing(event, false).isEmpty()
                || database.call(() ->
                        database.now().isAfter(requireNonNull(event.editTime).plus(COURTESY))
                                || roster.others().stream().noneMatch(Roster.Cutter::alive));
    }

    /** The node that published a video takes its changes even if it has gone, so that the editor hears of that. */
    private boolean reaches(Event event) {
        return event.state == State.FINALIZING
                || roster.self().node().equals(event.uploader)
                || destinations.of(event).reaches(event);
    }

    private static void await(Semaphore signal, int seconds) throws InterruptedIOException {
        try {
            var unused = signal.tryAcquire(seconds, SECONDS);
            signal.drainPermits();
        } catch (InterruptedException stopped) {
            throw new InterruptedIOException("the cutter is stopping");
        }
    }
}
