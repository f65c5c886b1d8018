package aircheck.cutter.claims;

import static java.util.stream.Collectors.joining;

import aircheck.cutter.database.Database;
import aircheck.cutter.events.Event;
import aircheck.cutter.events.Journal;
import aircheck.cutter.events.State;
import aircheck.cutter.node.CutterSettings;
import aircheck.cutter.node.Roster;
import aircheck.model.LocationSpec;
import aircheck.model.TimeRange;
import aircheck.model.Times;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.jboss.logging.Logger;

/** Takes, renews and gives up claims. Leases run on the database's clock. */
@Singleton
public final class Claims {
    private static final Logger LOG = Logger.getLogger(Claims.class);

    private final Database database;
    private final Journal journal;
    private final String node;
    private final String[] locations;
    private final Duration lease;
    private final Retries retries;

    Claims(Database database, Journal journal, Roster roster, CutterSettings settings) {
        this.database = database;
        this.journal = journal;
        node = roster.self().node();
        locations = roster.ownLocations().stream().map(LocationSpec::name).toArray(String[]::new);
        lease = settings.jobLease();
        retries = new Retries(settings.jobAttempts());
    }

    /** The jobs that this cutter is allowed to take and that nobody holds, the longest waiting first. */
    public List<Event> due(boolean cuts, int skip, int limit) {
        return database.call(() -> database.query(Event.class, """
                        select * from events
                        where state not in ('UNEDITED', 'DONE') and state <> 'CLAIMED' and (state = 'EDITED') = ?1
                          and not stalled and coalesce(greatest(lease_until, retry_at) <= now(), true)
                          and upload_location = any(?2) and coalesce(?3 = any(uploader_whitelist), true)
                        order by edit_time, id offset ?4 limit ?5
                        """, cuts, locations, node, skip, limit)
                .setReadOnly(true)
                .list());
    }

    /** Empty if the event is no longer as it was seen. */
    public Optional<Claim> take(Event seen) {
        return database.call(() -> unchanged(seen).map(event -> {
            Instant now = database.now();
            journal.change(event, deed("claim", now), () -> {
                event.release();
                event.leaseUntil = now.plus(lease);
                event.retryAt = null;
                if (event.state == State.EDITED) {
                    event.state = State.CLAIMED;
                    event.uploader = node;
                    event.error = null;
                    event.missing = null;
                }
            });
            return new Claim(this, event);
        }));
    }

    /** Says on the event which footage this node lacks, unless another node lacks less. */
    public void noteMissing(Event seen, List<TimeRange> missing) {
        List<TimeRange> shown = missing.stream().limit(100).toList();
        if (seen.missing != null && TimeRange.total(seen.missing).compareTo(TimeRange.total(shown)) <= 0) {
            return;
        }
        database.run(() -> unchanged(seen).ifPresent(event -> {
            event.missing = shown;
            event.error = "Waiting for footage: " + node + " lacks " + Times.formatSeconds(TimeRange.total(missing))
                    + " s of " + event.stream() + ", "
                    + missing.stream().limit(3).map(Object::toString).collect(joining(", "))
                    + (missing.size() > 3 ? " and " + (missing.size() - 3) + " more" : "");
            journal.noticeProgress(event.id);
        }));
    }

    /** Extends the lease and publishes the progress. A claim that has been lost is revoked. */
    public void renew(Claim claim) {
        UUID id = claim.event().id;
        String progress = String.valueOf(claim.progress());
        // Work that has stopped lets its lease run out, and is then revoked like any other that has lost its job.
        boolean stalled = claim.monitor().isStalled();
        boolean held = database.call(() -> {
            int rows = database.update("""
                    update events set lease_until = case when ?5 then lease_until else now() + make_interval(secs => ?1) end,
                      progress = nullif(cast(?2 as jsonb), 'null')
                    where id = ?3 and fence = ?4
                    """, lease.toSeconds(), progress, id, claim.fence(), stalled);
            if (rows == 1 && claim.progress() != null) {
                journal.noticeProgress(id);
            }
            return rows == 1;
        });
        if (!held) {
            claim.revoke();
        }
    }

    /** Frees the cuts whose cutters have gone silent. That counts as an attempt, since a job can be what kills a cutter. */
    public void expire() {
        database.run(() -> database.query(
                        Event.class,
                        "select * from events where state = 'CLAIMED' and lease_until < now() for update skip locked")
                .list()
                .forEach(event -> {
                    Instant now = database.now();
                    LOG.warnf("%s stopped answering while it had job %s", event.uploader, event.id);
                    journal.change(
                            event,
                            deed("expire", now),
                            () -> retries.after(
                                    new IOException("the cutter " + event.uploader + " stopped answering"),
                                    event,
                                    now));
                }));
    }

    public void fail(Claim claim, Exception failure) {
        update(claim.event().id, claim.fence(), "fail", (event, now) -> retries.after(failure, event, now))
                .ifPresent(event -> LOG.warnf("Job %s is %s: %s", event.id, event.state, event.error));
    }

    /** For a cutter that is stopping. It does not count as an attempt. */
    public void handBack(Claim claim) {
        update(claim.event().id, claim.fence(), "hand-back", (event, now) -> Retries.requeue(event));
    }

    Retries retries() {
        return retries;
    }

    Optional<Event> update(UUID id, long fence, String action, BiConsumer<Event, Instant> change) {
        return database.call(() -> Event.locked(id)
                .filter(event -> event.fence == fence)
                .map(event -> {
                    Instant now = database.now();
                    journal.change(event, deed(action, now), () -> change.accept(event, now));
                    return event;
                }));
    }

    private Optional<Event> unchanged(Event seen) {
        return database.query(Event.class, """
                        select * from events where id = ?1 and revision = ?2 and fence = ?3 and coalesce(lease_until <= now(), true)
                        for update skip locked
                        """, seen.id, seen.revision, seen.fence)
                .uniqueResultOptional();
    }

    private Journal.Deed deed(String action, Instant now) {
        return new Journal.Deed("cutter:" + node, action, now);
    }
}
