package aircheck.restreamer.files;

import static java.util.Objects.requireNonNullElse;

import aircheck.archive.Archive;
import aircheck.model.ContentHash;
import aircheck.model.InvalidInputException;
import aircheck.service.NodeSettings;
import aircheck.service.http.Problem;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.PathPart;
import org.jboss.resteasy.reactive.RestPath;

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
    @Operation(summary = "Any file of the archive, with Range and ETag")
    public Response file(@RestPath String path, HttpHeaders request) throws IOException {
        Path file = archive.servable("path", path)
                .orElseThrow(() -> Problem.of(
                                404,
                                "path '" + InvalidInputException.printable(path)
                                        + "' is not in the archive; see /files")
                        .about("path")
                        .exception());
        long size = Files.size(file);
        Optional<String> hash = ContentHash.inName(file.getFileName().toString());
        String tag = '"'
                + (hash.isPresent()
                        ? hash.get()
                        : size + "-" + Files.getLastModifiedTime(file).toMillis())
                + '"';
        Response.ResponseBuilder response = Response.ok()
                .header("ETag", tag)
                .header("Cache-Control", hash.isPresent() ? forEver : "no-cache")
                .header("Accept-Ranges", "bytes")
                // The archive holds files that strangers linked in chat. A coverage page must refresh, which a sandbox
                // forbids.
                .header(
                        "Content-Security-Policy",
                        path.startsWith("coverage-maps/")
                                ? "default-src 'none'; img-src 'self'; style-src 'unsafe-inline'"
                                : "sandbox");
        String known = requireNonNullElse(request.getHeaderString("If-None-Match"), "");
        if (known.contains(tag) || known.equals("*")) {
            return response.status(304).build();
        }
        boolean sameFile = tag.equals(requireNonNullElse(request.getHeaderString("If-Range"), tag));
        Optional<ByteRange> asked = ByteRange.parse(sameFile ? request.getHeaderString("Range") : null, size);
        ByteRange part = asked.orElse(new ByteRange(0, size));
        if (asked.isPresent() && part.length() == 0) {
            Response refusal = Problem.of(416, "Range lies outside the file, which has " + size + " bytes")
                    .about("Range")
                    .response();
            return Response.fromResponse(refusal)
                    .header("Content-Range", "bytes */" + size)
                    .build();
        }
        if (asked.isPresent()) {
            response.status(206)
                    .header(
                            "Content-Range",
                            "bytes " + part.offset() + "-" + (part.offset() + part.length() - 1) + "/" + size);
        }
        // A PathPart goes out by sendfile.
        return response.type(mediaType(file))
                .header("Content-Length", part.length())
                .entity(size == 0 ? new byte[0] : new PathPart(file, part.offset(), part.length()))
                .build();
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
