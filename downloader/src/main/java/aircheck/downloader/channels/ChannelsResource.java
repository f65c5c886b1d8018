package aircheck.downloader.channels;

import static java.util.Objects.requireNonNullElse;

import aircheck.model.ChannelSpec;
import aircheck.model.InvalidInputException;
import aircheck.model.RequestHeaders;
import aircheck.service.channels.Channel;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

@Path("/api/channels")
public final class ChannelsResource {
    /**
     * @param channel as on the command line: {@code NAME}, {@code NAME!}, {@code NAME:url:URL} or {@code NAME:youtube:URL}
     * @param qualities null for the node's defaults
     * @param headers to send with each request to the source; no answer shows them
     */
    public record NewChannel(
            @Nullable String channel,
            @Nullable List<String> qualities,
            @Nullable Map<String, String> headers) {}

    private final Channels channels;

    ChannelsResource(Channels channels) {
        this.channels = channels;
    }

    @GET
    @Operation(summary = "Each channel and how it is doing")
    public List<ChannelStatus> list() {
        return channels.statuses();
    }

    @GET
    @Path("/{name}")
    @Operation(summary = "One channel and how it is doing")
    public ChannelStatus get(@RestPath String name) {
        return channels.status(name);
    }

    @POST
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(summary = "Start recording a channel, also after restarts")
    public RestResponse<ChannelStatus> add(@Nullable NewChannel request) {
        if (request == null || request.channel() == null) {
            throw new InvalidInputException("channel", "is missing; send a body such as {\"channel\": \"NAME\"}");
        }
        ChannelSpec spec = ChannelSpec.parse(request.channel());
        ChannelStatus status = channels.add(new Channel(
                spec,
                requireNonNullElse(request.qualities(), channels.defaultQualities(spec)),
                new RequestHeaders(requireNonNullElse(request.headers(), Map.of()))));
        return RestResponse.ResponseBuilder.create(RestResponse.Status.CREATED, status)
                .header("Location", "/api/channels/" + spec.name())
                .build();
    }

    @DELETE
    @Path("/{name}")
    @Operation(summary = "Stop recording a channel, also after restarts. Its footage stays.")
    public void remove(@RestPath String name) {
        channels.remove(name);
    }
}
