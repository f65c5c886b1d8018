package aircheck.cutter.farm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import aircheck.media.codec.DamagedMediaException;
import aircheck.media.encode.ChunkScheduler;
import aircheck.model.ContentHash;
import aircheck.model.InvalidInputException;
import aircheck.model.JsonInput;
import aircheck.model.StreamId;
import aircheck.service.http.Bodies;
import aircheck.service.http.Problem;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.security.MessageDigest;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;

/** Only cutters use these routes, with the secret that they share. */
@Path("/api/renders/{render}")
public final class ChunksResource {
    private static final int LARGEST_CHUNK_MB = 200;

    private final Lender lender;
    private final CrewSecret secret;

    ChunksResource(Lender lender, CrewSecret secret) {
        this.lender = lender;
        this.secret = secret;
    }

    @POST
    @Path("/chunks/{chunk}")
    @Operation(hidden = true)
    @Produces(MediaType.APPLICATION_JSON)
    public String borrow(@RestPath String render, @RestPath String chunk, RoutingContext http) {
        return scheduler(render, http)
                .lend(chunk, worker(http))
                .orElseThrow(ChunksResource::taken)
                .toJson();
    }

    @PUT
    @Path("/chunks/{chunk}")
    @Operation(hidden = true)
    public void deliver(
            @RestPath String render,
            @RestPath String chunk,
            @RestQuery @DefaultValue("") String hash,
            InputStream body,
            RoutingContext http)
            throws IOException {
        ChunkScheduler scheduler = scheduler(render, http);
        byte[] encoded = Bodies.read(body, LARGEST_CHUNK_MB);
        if (!ContentHash.of(encoded).equals(hash)) {
            throw new InvalidInputException("hash", hash, "is not that of the body, which was damaged on its way");
        }
        try {
            if (!scheduler.deliver(chunk, worker(http), encoded)) {
                throw taken();
            }
        } catch (DamagedMediaException wrong) {
            throw new InvalidInputException("body", "is not the chunk: " + wrong.getMessage());
        }
    }

    @GET
    @Path("/images/{name}")
    @Operation(hidden = true)
    public byte[] image(@RestPath String render, @RestPath String name, RoutingContext http) throws IOException {
        return Files.readAllBytes(scheduler(render, http)
                .image(name)
                .orElseThrow(() -> Problem.notFound("name", name, "is not an image of this render")));
    }

    private ChunkScheduler scheduler(String render, RoutingContext http) {
        String shown = requireNonNullElse(http.request().getHeader("Authorization"), "");
        if (!MessageDigest.isEqual(shown.getBytes(UTF_8), secret.header().getBytes(UTF_8))) {
            throw Problem.of(401, "This is for cutters that share this node's database")
                    .about("Authorization")
                    .exception();
        }
        return lender.scheduler(JsonInput.uuid("render", render))
                .orElseThrow(() -> Problem.notFound("render", render, "is over"));
    }

    private static String worker(RoutingContext http) {
        if (!ChunkOffered.ENGINE.equals(http.request().getParam("engine"))) {
            throw Problem.of(409, "The chunk is for cutters of this node's release; upgrade the one that asks")
                    .about("engine")
                    .exception();
        }
        return StreamId.requireFileName("worker", http.request().getParam("worker", ""));
    }

    private static WebApplicationException taken() {
        return Problem.of(409, "The chunk is finished, or another worker has it")
                .exception();
    }
}
