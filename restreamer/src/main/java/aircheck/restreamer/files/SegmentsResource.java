package aircheck.restreamer.files;

import aircheck.archive.Archive;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.VideoCodec;
import aircheck.media.container.Media;
import aircheck.media.container.TsWriter;
import aircheck.model.ContentHash;
import aircheck.model.Segment;
import aircheck.service.NodeSettings;
import aircheck.service.http.FileAnswer;
import aircheck.service.http.Problem;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@jakarta.ws.rs.Path("/segments")
public final class SegmentsResource {

    private static final Map<String, String> TYPES = Map.of(
            "ts",
            "video/mp2t",
            "json",
            "application/json",
            "webp",
            "image/webp",
            "webm",
            "video/webm",
            "mp4",
            "video/mp4");

    private final Archive archive;
    private final String forEver;

    SegmentsResource(Archive archive, NodeSettings settings) {
        this.archive = archive;
        forEver = (settings.closed() ? "private" : "public") + ", max-age=31536000, immutable";
    }

    @GET
    @jakarta.ws.rs.Path("/{path:.+}")
    @Operation(
            summary =
                    "Any file of the archive, with Range and ETag. With as=ts, a segment in MP4 comes as MPEG-TS if it can.")
    public Response file(@RestPath String path, @RestQuery @Nullable String as, HttpServerRequest request)
            throws IOException {
        try {
            return answer(path, archive.servable("path", path).orElseThrow(() -> absent(path)), as, request);
        } catch (NoSuchFileException justRemoved) {
            throw absent(path);
        }
    }

    private static WebApplicationException absent(String path) {
        return Problem.notFound("path", path, "is not in the archive; see /files");
    }

    private Response answer(String path, Path file, @Nullable String as, HttpServerRequest request) throws IOException {
        Optional<byte[]> converted =
                "ts".equals(as) && Segment.tryParsePath(path).isPresent() ? asTransportStream(file) : Optional.empty();
        if (converted.isPresent()) {
            return Response.ok(converted.get(), TYPES.get("ts"))
                    .header("Cache-Control", forEver)
                    .build();
        }
        Optional<String> hash = ContentHash.inName(file.getFileName().toString());
        return FileAnswer.of(file, mediaType(file), hash.isPresent() ? hash.get() : FileAnswer.tagOf(file), request)
                .header("Cache-Control", hash.isPresent() ? forEver : "no-cache")
                // The archive holds files that strangers linked in chat. A coverage page must refresh, which a sandbox
                // forbids.
                .header(
                        "Content-Security-Policy",
                        path.startsWith("coverage-maps/")
                                ? "default-src 'none'; img-src 'self'; style-src 'unsafe-inline'"
                                : "sandbox")
                .build();
    }

    /** In MP4, when a frame is shown depends on how a browser reads edit lists. In MPEG-TS it is simply its timestamp. */
    private static Optional<byte[]> asTransportStream(Path file) throws IOException {
        try {
            Media media = Media.read(file);
            boolean fits = !media.frames().isEmpty()
                    && media.videoCodec() != VideoCodec.OTHER
                    && media.audioTracks().isEmpty() == media.audio().isEmpty()
                    && media.audio().stream().allMatch(frame -> frame.format().isAac());
            return fits ? Optional.of(TsWriter.segment(media.frames(), media.audio())) : Optional.empty();
        } catch (DamagedMediaException unreadable) {
            return Optional.empty();
        }
    }

    /** Emotes have no extension, so their first bytes tell. */
    private static String mediaType(Path file) throws IOException {
        String name = file.getFileName().toString();
        String type = TYPES.getOrDefault(
                name.substring(name.lastIndexOf('.') + 1), URLConnection.guessContentTypeFromName(name));
        if (type != null) {
            return type;
        }
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            String sniffed = URLConnection.guessContentTypeFromStream(in);
            return sniffed != null && sniffed.startsWith("image/") ? sniffed : MediaType.APPLICATION_OCTET_STREAM;
        }
    }
}
