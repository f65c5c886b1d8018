package aircheck.backfiller.soundness;

import aircheck.archive.Archive;
import aircheck.archive.Upkeep;
import aircheck.model.Hour;
import aircheck.model.InvalidInputException;
import aircheck.model.Segment;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.service.http.Problem;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

@Path("/api/tombstones")
public final class TombstonesResource {
    private static final Logger LOG = Logger.getLogger(TombstonesResource.class);

    /** A slip of a date must not bury a week. */
    private static final Duration LONGEST = Duration.ofHours(24);

    /** @param quality null for every quality of video */
    public record Burial(
            @Nullable String channel,
            @Nullable String quality,
            @Nullable String start,
            @Nullable String end,
            boolean dryRun) {}

    /** @param segments the paths of those that are now absent, or in a dry run would be */
    public record Buried(boolean dryRun, List<String> segments) {}

    private final Archive archive;

    TombstonesResource(Archive archive) {
        this.archive = archive;
    }

    @POST
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(
            summary =
                    "Make every segment that touches a range count as absent, here and on the nodes that copy from here")
    public Buried bury(@Nullable Burial request) throws IOException {
        if (request == null || request.channel() == null) {
            throw new InvalidInputException("channel", "is missing; send a body with channel, start and end");
        }
        TimeRange range = TimeRange.parse(request.start(), request.end());
        range.requireAtMost("end", LONGEST);
        if (StreamId.CHAT.equals(request.quality())) {
            throw new InvalidInputException("quality", StreamId.CHAT, "cannot be tombstoned; only video can");
        }
        List<String> qualities = archive.qualities(request.channel());
        if (qualities.isEmpty() || (request.quality() != null && !qualities.contains(request.quality()))) {
            String field = qualities.isEmpty() ? "channel" : "quality";
            throw Problem.of(404, field + " is not in the archive; see /files")
                    .about(field)
                    .exception();
        }
        List<String> paths = new ArrayList<>();
        for (String quality : request.quality() == null ? qualities : List.of(request.quality())) {
            // From the disk and not the index, which may be a second behind.
            for (Hour hour = Hour.of(range.start()).plus(-1); hour.start().isBefore(range.end()); hour = hour.plus(1)) {
                archive.segments(new StreamId(request.channel(), quality), hour).stream()
                        .filter(segment -> segment.range().overlaps(range))
                        .forEach(segment -> paths.add(segment.path()));
            }
        }
        if (!request.dryRun()) {
            for (String path : paths) {
                new Upkeep(archive).tombstone(Segment.tombstoneName(path));
            }
            LOG.infof("Tombstoned %d segments of %s from %s", paths.size(), request.channel(), range);
        }
        return new Buried(request.dryRun(), paths);
    }
}
