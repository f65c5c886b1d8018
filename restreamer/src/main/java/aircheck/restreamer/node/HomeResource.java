package aircheck.restreamer.node;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;

@Path("/")
public final class HomeResource {
    @GET
    @Operation(hidden = true)
    public Response home() {
        return Response.ok("""
                Aircheck

                /status          how this node is doing
                /files           the channels in its archive
                /q/swagger-ui    every route, to try out

                /playlist/CHANNEL.m3u8?start=TIME&end=TIME       play a range
                /cut/CHANNEL/source.mp4?start=TIME&end=TIME      cut it
                """, "text/plain; charset=utf-8").build();
    }
}
