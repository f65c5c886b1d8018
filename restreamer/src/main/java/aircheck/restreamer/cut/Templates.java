package aircheck.restreamer.cut;

import aircheck.media.preview.Picture;
import aircheck.model.InvalidInputException;
import aircheck.model.Rectangle;
import aircheck.model.UrlPaths;
import aircheck.service.Neighbours;
import aircheck.service.NodeSettings;
import aircheck.service.http.Problem;
import com.fasterxml.jackson.databind.JsonNode;
import jakarta.inject.Singleton;
import jakarta.ws.rs.WebApplicationException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The stored thumbnail templates, which the cutter keeps. */
@Singleton
final class Templates {
    /** @param crop and {@code location} are the boxes to use unless a request has its own */
    record Template(
            Picture picture,
            @Nullable Rectangle crop,
            @Nullable Rectangle location) {}

    private final NodeSettings node;

    Templates(NodeSettings node) {
        this.node = node;
    }

    Template named(String name) {
        if (!name.matches("\\w[\\w .-]*")) {
            throw new InvalidInputException("template", name, "is not the name of a template; see /api/templates");
        }
        JsonNode row = Neighbours.ask(node.cutterUrl().resolve("/api/templates/" + UrlPaths.escape(name)), node.token())
                .orElseThrow(Templates::unreachable);
        if (row.path("status").asInt() == 404) {
            throw Problem.of(404, row.path("detail").asText()).about("template").exception();
        }
        byte[] image = Optional.ofNullable(row.path("image").textValue())
                .flatMap(hash -> Neighbours.fetch(node.cutterUrl().resolve("/api/assets/" + hash), node.token()))
                .orElseThrow(Templates::unreachable);
        return new Template(Picture.read("template", image), box(row, "crop"), box(row, "location"));
    }

    private static @Nullable Rectangle box(JsonNode row, String name) {
        return row.hasNonNull(name) ? Rectangle.read(name, row.get(name)) : null;
    }

    private static WebApplicationException unreachable() {
        return Problem.of(503, "Stored templates need the cutter and PostgreSQL; see /status")
                .exception();
    }
}
