package aircheck.cutter.assets;

import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.cutter.database.Database;
import aircheck.cutter.database.Json;
import aircheck.media.preview.Picture;
import aircheck.model.InvalidInputException;
import aircheck.model.JsonInput;
import aircheck.model.Problems;
import aircheck.model.Rectangle;
import aircheck.service.http.Bodies;
import aircheck.service.http.Problem;
import com.fasterxml.jackson.databind.JsonNode;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/templates")
public final class TemplatesResource {
    private static final List<String> KEYS =
            List.of("name", "image", "width", "height", "description", "attribution", "crop", "location");

    private final Database database;
    private final Assets assets;

    TemplatesResource(Database database, Assets assets) {
        this.database = database;
        this.assets = assets;
    }

    @GET
    @Operation(summary = "The thumbnail templates. Each image is at /api/assets/HASH.")
    public List<Template> list() {
        return database.call(() -> Template.list("order by name"));
    }

    @GET
    @Path("/{name}")
    @Operation(summary = "One template")
    public Template get(@RestPath String name) {
        return database.call(() -> existing(name));
    }

    @PUT
    @Path("/{name}")
    @Operation(
            summary =
                    "Store a template. The body is its image, or JSON with image, crop, location, description and attribution.")
    public Template put(@RestPath String name, InputStream body) throws IOException {
        if (!name.matches("\\w[\\w .-]{0,63}")) {
            throw new InvalidInputException("name", name, "must be 1 to 64 letters, digits, spaces, '_', '.' or '-'");
        }
        byte[] content = Bodies.read(body, 24);
        JsonNode json = new String(content, 0, Math.min(16, content.length), UTF_8)
                        .strip()
                        .startsWith("{")
                ? JsonInput.parse("body", content)
                : Json.object().put("image", Base64.getEncoder().encodeToString(content));
        return database.call(() -> {
            database.lock("templates");
            Template template = Template.named(name).orElseGet(Template::new);
            template.name = name;
            fill(template, json);
            template.persist();
            return template;
        });
    }

    @DELETE
    @Path("/{name}")
    @Operation(summary = "Remove a template that no waiting job uses")
    public void delete(@RestPath String name) {
        database.run(() -> {
            Template template = existing(name);
            long jobs = database.query(
                            Long.class,
                            "select count(*) from events where state not in ('UNEDITED', 'DONE') and thumbnail_mode = 'TEMPLATE' and thumbnail_template = ?1",
                            name)
                    .getSingleResult();
            if (jobs > 0) {
                throw Problem.of(
                                409,
                                "name '" + name + "' is the template of " + jobs + " unfinished jobs; let them finish")
                        .about("name")
                        .exception();
            }
            template.delete();
        });
    }

    /** What the JSON leaves out stays as it is. */
    private void fill(Template template, JsonNode json) {
        Problems problems = new Problems();
        JsonInput.onlyKeys("", json, KEYS, problems);
        if (json.has("image") || template.image.isEmpty()) {
            problems.attempt(() -> assets.acceptImage("image", json.path("image")))
                    .ifPresent(hash -> {
                        Picture picture =
                                Picture.read("image", assets.content(hash).orElseThrow());
                        template.image = hash;
                        template.width = picture.width();
                        template.height = picture.height();
                    });
        }
        if (json.has("description")) {
            template.description = problems.attempt(() -> JsonInput.text("description", json.get("description"), 2000))
                    .orElse("");
        }
        if (json.has("attribution")) {
            template.attribution = problems.attempt(() -> JsonInput.text("attribution", json.get("attribution"), 2000))
                    .orElse("");
        }
        template.crop = json.has("crop") ? box("crop", json, problems) : template.crop;
        template.location = json.has("location") ? box("location", json, problems) : template.location;
        problems.throwIfAny();
        if (template.location != null) {
            Rectangle.of(template.location).requireInside("location", template.width, template.height);
        }
    }

    private static @Nullable List<Integer> box(String name, JsonNode json, Problems problems) {
        return json.hasNonNull(name)
                ? problems.attempt(() -> Rectangle.read(name, json.get(name)).edges())
                        .orElse(null)
                : null;
    }

    private static Template existing(String name) {
        return Template.named(name)
                .orElseThrow(() -> Problem.notFound("template", name, "is not stored; see /api/templates"));
    }
}
