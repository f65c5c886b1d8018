package aircheck.restreamer.playlist;

import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.model.StreamId;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/playlist")
public final class PlaylistResource {
    private final Playlists playlists;

    PlaylistResource(Playlists playlists) {
        this.playlists = playlists;
    }

    @GET
    @Path("/{channel}.m3u8")
    @Operation(summary = "A master playlist of the qualities that have video in a range")
    public Response master(
            @RestPath String channel, @RestQuery @Nullable String start, @RestQuery @Nullable String end) {
        return playlist(playlists.master(channel, Window.parse(start, end)).getBytes(UTF_8));
    }

    @GET
    @Path("/{channel}/{quality}.m3u8")
    @Operation(summary = "A media playlist of a range; live until the range is complete")
    public Response media(
            @RestPath String channel,
            @RestPath String quality,
            @RestQuery @Nullable String start,
            @RestQuery @Nullable String end) {
        return playlist(playlists.media(new StreamId(channel, quality), Window.parse(start, end)));
    }

    private static Response playlist(byte[] text) {
        return Response.ok(text, "application/vnd.apple.mpegurl")
                .header("Cache-Control", "no-cache")
                .build();
    }
}
