package aircheck.cutter.upload;

import static java.util.Objects.requireNonNullElseGet;

import aircheck.cutter.database.Database;
import aircheck.cutter.database.Json;
import aircheck.cutter.events.Event;
import aircheck.cutter.events.Visibility;
import aircheck.cutter.node.Roster;
import aircheck.media.output.Container;
import aircheck.model.LocationSpec;
import aircheck.service.NodeSettings;
import aircheck.service.http.Caller;
import aircheck.service.http.FileAnswer;
import aircheck.service.http.Problem;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;

@jakarta.ws.rs.Path(FolderDestination.ROUTE)
public final class VideosResource {
    private static final Map<String, String> OTHER_TYPES =
            Map.of("json", "application/json", "png", "image/png", "jpg", "image/jpeg");

    private final List<VideoFolders> folders;
    private final Database database;
    private final Roster roster;

    VideosResource(Roster roster, NodeSettings node, Database database) {
        this.roster = roster;
        this.database = database;
        folders = roster.ownLocations().stream()
                .filter(spec -> spec.type() != LocationSpec.Type.YOUTUBE)
                .map(spec -> new VideoFolders(spec, node))
                .toList();
    }

    @GET
    @jakarta.ws.rs.Path("/{video}/{name}")
    @Operation(
            summary = "A file of a video that was published to a folder, with Range. Another node's is redirected to.")
    public Response file(@RestPath String video, @RestPath String name, RoutingContext http) throws IOException {
        if (!video.matches("[a-z0-9-]+") || !name.matches("\\w[\\w.-]{0,80}\\.(mp4|mkv|webm|json|png|jpg)")) {
            throw absent(video + "/" + name);
        }
        Path folder = folders.stream()
                .flatMap(place -> place.find(video).stream())
                .findFirst()
                .orElse(null);
        if (folder == null) {
            return elsewhere(video, name);
        }
        try {
            return answer(folder, name, http);
        } catch (NoSuchFileException none) {
            throw absent(video + "/" + name);
        }
    }

    private static Response answer(Path folder, String name, RoutingContext http) throws IOException {
        Path file = folder.resolve(name);
        if (!Files.isRegularFile(file)) {
            throw new NoSuchFileException(file.toString());
        }
        // From the folder and not the database, so that videos play while that is down.
        String visibility = Json.MAPPER
                .readTree(Files.readAllBytes(folder.resolve(VideoFolders.METADATA)))
                .path("visibility")
                .asText();
        if (visibility.equals(Visibility.PRIVATE.toString()) && Caller.of(http).isEmpty()) {
            throw Problem.of(401, "This video is private; send the header Authorization: Bearer TOKEN")
                    .about("Authorization")
                    .exception();
        }
        String type = requireNonNullElseGet(
                OTHER_TYPES.get(name.replaceFirst(".*\\.", "")),
                () -> Container.ofFileName("name", name).mediaType());
        return FileAnswer.of(file, type, FileAnswer.tagOf(file), http.request())
                .header("Cache-Control", "private, no-cache")
                .build();
    }

    private Response elsewhere(String video, String name) {
        return database.call(() -> Event.<Event>find("videoId", video)
                        .firstResultOptional()
                        .map(event -> event.uploader)
                        .filter(node -> !node.equals(roster.self().node()))
                        .flatMap(roster::urlOf))
                .map(node -> Response.temporaryRedirect(URI.create(node + FolderDestination.ROUTE + video + "/" + name))
                        .build())
                .orElseThrow(() -> absent(video));
    }

    private static WebApplicationException absent(String path) {
        return Problem.notFound("path", path, "is not a published file; see an event's video_link");
    }
}
