package aircheck.cutter.jobs;

import aircheck.cutter.database.Database;
import aircheck.cutter.events.Event;
import aircheck.cutter.events.State;
import aircheck.cutter.node.Roster;
import aircheck.cutter.production.JobFootage;
import aircheck.media.encode.EncoderPool;
import com.fasterxml.jackson.databind.JsonNode;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

@Path("/api")
public final class JobsResource {
    /** @param states how many events are in each state in which a cutter has work to do */
    public record Overview(Map<State, Long> states, List<Running> running, List<Roster.Cutter> cutters) {}

    public record Running(
            UUID id,
            State state,
            @Nullable String uploader,
            @Nullable JsonNode progress) {}

    public record Need(UUID event, String channel, Instant start, Instant end) {}

    private final Database database;
    private final Roster roster;
    private final EncoderPool pool;

    JobsResource(Database database, Roster roster, EncoderPool pool) {
        this.pool = pool;
        this.database = database;
        this.roster = roster;
    }

    @GET
    @Path("/jobs")
    @Operation(summary = "How many jobs wait, those that run, and the cutters")
    public Overview jobs() {
        return database.call(() -> {
            Map<State, Long> states = new EnumMap<>(State.class);
            EnumSet.complementOf(EnumSet.of(State.UNEDITED, State.DONE)).forEach(state -> states.put(state, 0L));
            database.query(
                            Object[].class,
                            "select state, count(*) from events where state not in ('UNEDITED', 'DONE') group by state")
                    .list()
                    .forEach(row -> states.put(State.valueOf((String) row[0]), (Long) row[1]));
            List<Running> running = unfinished("state in ('CLAIMED', 'FINALIZING')").stream()
                    .map(event -> new Running(event.id, event.state, event.uploader, event.progress))
                    .toList();
            return new Overview(states, running, roster.all());
        });
    }

    @GET
    @Path("/jobs/footage")
    @Operation(summary = "The footage that unfinished jobs need, which retention leaves alone")
    public List<Need> footage() {
        return database.call(() -> unfinished("video_channel is not null and not stalled")).stream()
                .flatMap(event -> JobFootage.needed(event).stream()
                        .map(range -> new Need(event.id, event.stream().channel(), range.start(), range.end())))
                .toList();
    }

    @GET
    @Path("/locations")
    @Operation(summary = "The upload locations of all cutters")
    public Collection<Roster.Location> locations() {
        return database.call(roster::locations).values();
    }

    @GET
    @Path("/info")
    @Operation(summary = "What this node renders with: workers, hardware encoders, transitions and looks")
    public EncoderPool.Info info() {
        return pool.info();
    }

    private List<Event> unfinished(String condition) {
        return database.query(
                        Event.class,
                        "select * from events where state not in ('UNEDITED', 'DONE') and " + condition
                                + " order by edit_time, id")
                .setReadOnly(true)
                .list();
    }
}
