package aircheck.restreamer.cut;

import aircheck.archive.SegmentIndex;
import aircheck.media.cut.Cut;
import aircheck.media.cut.CutPlan;
import aircheck.media.cut.MissingFootageException;
import aircheck.service.http.Problem;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

@Path("/cut")
public final class CutResource {
    private static final Logger LOG = Logger.getLogger(CutResource.class);

    private final SegmentIndex index;
    private final MeterRegistry metrics;
    private final Places places;

    CutResource(SegmentIndex index, CutSettings settings, MeterRegistry metrics) {
        this.index = index;
        this.metrics = metrics;
        places = new Places(settings.maxCuts(), "cuts");
    }

    @GET
    @Path("/{channel}/{file}")
    @Operation(summary = "Cut ranges into one video. The file is QUALITY.ts, .mp4, .mkv or .webm.")
    @Parameter(name = "start", in = ParameterIn.QUERY, description = "With end, the one range")
    @Parameter(name = "end", in = ParameterIn.QUERY)
    @Parameter(name = "range", in = ParameterIn.QUERY, description = "START,END; repeat it for more ranges")
    @Parameter(name = "type", in = ParameterIn.QUERY, description = "smart (or fast), rough, mpegts or webm")
    @Parameter(name = "allow_holes", in = ParameterIn.QUERY, description = "true to leave out what is missing")
    @APIResponse(responseCode = "200", description = "The video")
    @APIResponse(responseCode = "406", description = "Footage is missing")
    public void cut(@RestPath String channel, @RestPath String file, RoutingContext http)
            throws IOException, InterruptedException {
        CutRequest request = CutRequest.parse(channel, file, http.queryParams());
        try (Places.Place place = places.take();
                Cut cut = new Cut(
                        CutPlan.of(index, request.stream(), request.ranges(), request.allowHoles()),
                        request.type(),
                        request.container(),
                        done -> {})) {
            http.addEndHandler(ended -> cut.close());
            ResponseStream body = new ResponseStream(
                    http.response(),
                    Map.of(
                            "Content-Type",
                            cut.container().mediaType(),
                            "Content-Disposition",
                            "inline; filename=\"" + request.fileName(cut.container()) + '"'));
            String outcome =
                    http.request().method().equals(HttpMethod.HEAD) ? describe(body) : send(request, cut, body);
            metrics.counter("aircheck.cuts", "outcome", outcome).increment();
        }
    }

    private static String describe(ResponseStream body) {
        body.finish();
        return "described";
    }

    private static String send(CutRequest request, Cut cut, ResponseStream body) throws IOException {
        try (body) {
            cut.writeTo(body);
            body.finish();
            return "done";
        } catch (IOException | RuntimeException failure) {
            boolean abandoned = body.isAbandoned();
            if (!abandoned && !body.hasBegun()) {
                throw failure;
            }
            if (!abandoned) {
                LOG.warnf("A cut of %s failed midway and was aborted: %s", request.stream(), failure);
            }
            body.abort();
            return abandoned ? "abandoned" : "failed";
        }
    }

    @ServerExceptionMapper
    Response missing(MissingFootageException missing) {
        Problem problem = Problem.of(
                406,
                missing.getMessage() + (missing.holesWouldHelp() ? "; add allow_holes=true to cut around that" : ""));
        return problem.about(missing.holesWouldHelp() ? "allow_holes" : "range").response();
    }
}
