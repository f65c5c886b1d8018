package aircheck.cutter.assets;

import aircheck.cutter.database.Database;
import aircheck.media.preview.Picture;
import aircheck.model.InvalidInputException;
import aircheck.model.Problems;
import aircheck.service.http.Bodies;
import aircheck.service.http.Problem;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;

@Path("/api/assets")
public final class AssetsResource {
    private static final int LARGEST_MB = 50;

    public record Stored(String hash, String mediaType, int size) {}

    private final Database database;
    private final Assets assets;

    AssetsResource(Database database, Assets assets) {
        this.database = database;
        this.assets = assets;
    }

    @POST
    @Operation(summary = "Store the body, for edits to name by its hash")
    public RestResponse<Stored> upload(InputStream body) throws IOException {
        byte[] content = Bodies.read(body, LARGEST_MB);
        if (content.length == 0) {
            throw new InvalidInputException("body", "is empty; send the file's bytes");
        }
        String type = new Problems()
                .attempt(() -> Picture.read("body", content).mediaType())
                .orElse(MediaType.APPLICATION_OCTET_STREAM);
        String hash = database.call(() -> assets.store(content, type));
        return RestResponse.status(RestResponse.Status.CREATED, new Stored(hash, type, content.length));
    }

    @GET
    @Path("/{hash}")
    @Operation(summary = "An uploaded file")
    public Response download(@RestPath String hash) {
        return database.call(() -> assets.content(hash)
                .map(content -> Response.ok(content, assets.mediaType(hash).orElseThrow())
                        .header("Cache-Control", "private, max-age=31536000, immutable")
                        .header("Content-Security-Policy", "sandbox")
                        .build())
                .orElseThrow(() -> Problem.notFound("hash", hash, "is not an asset")));
    }
}
