package aircheck.backfiller.peers;

import aircheck.backfiller.replication.PeerStatus;
import aircheck.model.InvalidInputException;
import aircheck.model.PeerSpec;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

@Path("/api/peers")
public final class PeersResource {
    /** @param name null to name it after its host and port */
    public record NewPeer(@Nullable String url, @Nullable String name) {}

    private final Peers peers;

    PeersResource(Peers peers) {
        this.peers = peers;
    }

    @GET
    @Operation(summary = "Each peer and how copying from it is going")
    public Peers.Overview list() {
        return peers.overview();
    }

    @POST
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(summary = "Start copying from a node, also after restarts")
    public RestResponse<PeerStatus> add(@Nullable NewPeer request) {
        if (request == null || request.url() == null) {
            throw new InvalidInputException("url", "is missing; send a body such as {\"url\": \"http://host:8080\"}");
        }
        PeerSpec unnamed = PeerSpec.of("url", null, request.url());
        return RestResponse.status(
                RestResponse.Status.CREATED,
                peers.add(request.name() == null ? unnamed : PeerSpec.of("name", request.name(), request.url())));
    }

    @DELETE
    @Path("/{name}")
    @Operation(summary = "Stop copying from a peer that was added here")
    public void remove(@RestPath String name) {
        peers.remove(name);
    }
}
