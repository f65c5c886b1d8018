package aircheck.restreamer.cut;

import aircheck.archive.DurableFiles;
import aircheck.archive.SegmentIndex;
import aircheck.media.Render;
import aircheck.media.Scratch;
import aircheck.media.Workspace;
import aircheck.media.encode.EncoderPool;
import aircheck.media.footage.MissingFootageException;
import aircheck.media.footage.Warning;
import aircheck.restreamer.requests.Places;
import aircheck.restreamer.requests.Streaming;
import aircheck.service.NodeSettings;
import aircheck.service.http.Problem;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

@Path("/cut")
public final class CutResource {

    private final SegmentIndex index;
    private final MeterRegistry metrics;
    private final Places places;

    private final EncoderPool pool;
    private final java.nio.file.Path work;

    CutResource(SegmentIndex index, CutSettings settings, NodeSettings node, MeterRegistry metrics) throws IOException {
        // No hardware, for which nothing could be sent until the last chunk was done.
        pool = new EncoderPool(node.renderWorkers().orElseGet(EncoderPool::usualWorkers), List.of());
        work = node.data().resolve("restreamer/work");
        DurableFiles.deleteTree(work);
        this.index = index;
        this.metrics = metrics;
        places = settings.places("cuts");
    }

    @GET
    @Path("/{channel}/{file}")
    @Operation(summary = "Cut ranges into one video. The file is QUALITY.ts, .mp4, .mkv or .webm.")
    @Parameter(name = "start", in = ParameterIn.QUERY, description = "With end, the one range")
    @Parameter(name = "end", in = ParameterIn.QUERY)
    @Parameter(name = "range", in = ParameterIn.QUERY, description = "START,END; repeat it for more ranges")
    @Parameter(
            name = "transition",
            in = ParameterIn.QUERY,
            description = "TYPE,SECONDS or empty; one between each two ranges")
    @Parameter(name = "type", in = ParameterIn.QUERY, description = "smart (or fast), rough, mpegts or webm")
    @Parameter(name = "allow_holes", in = ParameterIn.QUERY, description = "true to leave out what is missing")
    @APIResponse(responseCode = "200", description = "The video")
    @APIResponse(responseCode = "406", description = "Footage is missing")
    public void cut(@RestPath String channel, @RestPath String file, RoutingContext http)
            throws IOException, InterruptedException {
        CutRequest request = CutRequest.parse(channel, file, http.queryParams());
        try (Places.Place place = places.take();
                Scratch scratch = new Scratch(work.resolve(UUID.randomUUID().toString()));
                Render render = new Render(
                        request.edit(),
                        request.options(),
                        Workspace.temporary(index, pool, scratch.folder()),
                        progress -> {})) {
            http.addEndHandler(ended -> render.close());
            render.requireFootage();
            Map<String, String> headers = Map.of(
                    "Content-Type",
                    request.options().container().mediaType(),
                    "Content-Disposition",
                    "inline; filename=\"" + request.fileName() + '"');
            Streaming.Outcome outcome = Streaming.send(http, () -> withWarnings(headers, render), render::writeTo);
            metrics.counter("aircheck.cuts", "outcome", outcome.name().toLowerCase(Locale.ROOT))
                    .increment();
        }
    }

    /** Asked when the first byte goes out, by which time the footage has been surveyed. */
    private static Map<String, String> withWarnings(Map<String, String> headers, Render render) {
        Map<String, String> all = new HashMap<>(headers);
        if (!render.warnings().isEmpty()) {
            all.put("Aircheck-Warning", Warning.describe(render.warnings()));
        }
        return all;
    }

    @ServerExceptionMapper
    Response missing(MissingFootageException missing) {
        Problem problem = Problem.of(
                406,
                missing.getMessage() + (missing.holesWouldHelp() ? "; add allow_holes=true to cut around that" : ""));
        return problem.about(missing.holesWouldHelp() ? "allow_holes" : "range").response();
    }
}
