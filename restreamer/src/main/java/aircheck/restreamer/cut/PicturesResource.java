package aircheck.restreamer.cut;

import aircheck.archive.SegmentIndex;
import aircheck.media.footage.MissingFootageException;
import aircheck.media.preview.FrameImage;
import aircheck.media.preview.Picture;
import aircheck.media.preview.Waveform;
import aircheck.media.process.Ffmpeg;
import aircheck.model.Counts;
import aircheck.model.InvalidInputException;
import aircheck.model.Rectangle;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.Times;
import aircheck.restreamer.requests.Places;
import aircheck.service.http.Bodies;
import aircheck.service.http.Problem;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/")
public final class PicturesResource {
    private static final Duration LONGEST_WAVEFORM = Duration.ofHours(6);
    private static final int LONGEST_SIDE = 4096;
    private static final Pattern SIZE = Pattern.compile("([1-9]\\d{0,3})x([1-9]\\d{0,3})");

    private static final int LARGEST_TEMPLATE_MB = 16;

    /** Asked only once the request has a place, which bounds the images in memory. */
    @FunctionalInterface
    private interface TemplateSource {
        Templates.Template read() throws IOException;
    }

    @FunctionalInterface
    private interface Drawing {
        byte[] draw(Ffmpeg ffmpeg) throws IOException;
    }

    private final SegmentIndex index;
    private final Templates templates;
    private final Places places;

    PicturesResource(SegmentIndex index, Templates templates, CutSettings settings) {
        this.templates = templates;
        this.index = index;
        places = settings.places("pictures");
    }

    @GET
    @Path("/frame/{channel}/{quality}.png")
    @Operation(summary = "The frame that a cut from this moment begins with")
    public Response frame(
            @RestPath String channel,
            @RestPath String quality,
            @RestQuery @Nullable String timestamp,
            RoutingContext http)
            throws IOException, InterruptedException {
        StreamId stream = new StreamId(channel, quality);
        Instant moment = Times.parse("timestamp", timestamp);
        return png(http, "timestamp", ffmpeg -> FrameImage.png(index, stream, moment, ffmpeg));
    }

    @GET
    @Path("/frame/{channel}/{quality}.jpg")
    @Operation(summary = "The same frame, scaled to a height")
    public Response smallFrame(
            @RestPath String channel,
            @RestPath String quality,
            @RestQuery @Nullable String timestamp,
            @RestQuery @DefaultValue("360") String height,
            RoutingContext http)
            throws IOException, InterruptedException {
        StreamId stream = new StreamId(channel, quality);
        Instant moment = Times.parse("timestamp", timestamp);
        int pixels = Counts.parse("height", height, LONGEST_SIDE);
        return image(http, "image/jpeg", "timestamp", ffmpeg -> FrameImage.jpeg(index, stream, moment, pixels, ffmpeg));
    }

    @GET
    @Path("/thumbnail/{channel}/{quality}.png")
    @Operation(summary = "A frame under a stored template. Boxes are left,top,right,bottom.")
    public Response thumbnail(
            @RestPath String channel,
            @RestPath String quality,
            @RestQuery @Nullable String timestamp,
            @RestQuery @Nullable String template,
            @RestQuery @Nullable String crop,
            @RestQuery @Nullable String location,
            RoutingContext http)
            throws IOException, InterruptedException {
        if (template == null) {
            throw new InvalidInputException("template", "is missing; name one of /api/templates, or POST an image");
        }
        return thumbnail(
                new StreamId(channel, quality), timestamp, () -> templates.named(template), crop, location, http);
    }

    @POST
    @Path("/thumbnail/{channel}/{quality}.png")
    @Operation(summary = "A frame under the template that is the body")
    public Response thumbnailFromBody(
            @RestPath String channel,
            @RestPath String quality,
            @RestQuery @Nullable String timestamp,
            @RestQuery @Nullable String crop,
            @RestQuery @Nullable String location,
            InputStream body,
            RoutingContext http)
            throws IOException, InterruptedException {
        TemplateSource posted =
                () -> new Templates.Template(Picture.read("body", Bodies.read(body, LARGEST_TEMPLATE_MB)), null, null);
        return thumbnail(new StreamId(channel, quality), timestamp, posted, crop, location, http);
    }

    private Response thumbnail(
            StreamId stream,
            @Nullable String timestamp,
            TemplateSource source,
            @Nullable String crop,
            @Nullable String location,
            RoutingContext http)
            throws IOException, InterruptedException {
        Instant moment = Times.parse("timestamp", timestamp);
        return png(http, "timestamp", ffmpeg -> {
            Templates.Template template = source.read();
            return template.picture()
                    .over(
                            Picture.read("timestamp", FrameImage.png(index, stream, moment, ffmpeg)),
                            crop == null ? template.crop() : Rectangle.parse("crop", crop),
                            location == null ? template.location() : Rectangle.parse("location", location));
        });
    }

    @GET
    @Path("/waveform/{channel}/{quality}.png")
    @Operation(summary = "The sound of a range of up to 6 hours, drawn")
    public Response waveform(
            @RestPath String channel,
            @RestPath String quality,
            @RestQuery @Nullable String start,
            @RestQuery @Nullable String end,
            @RestQuery @DefaultValue("1024x64") String size,
            RoutingContext http)
            throws IOException, InterruptedException {
        StreamId stream = new StreamId(channel, quality);
        TimeRange range = TimeRange.parse(start, end);
        range.requireAtMost("end", LONGEST_WAVEFORM);
        Matcher sides = SIZE.matcher(size);
        if (!sides.matches()
                || Math.max(Integer.parseInt(sides.group(1)), Integer.parseInt(sides.group(2))) > LONGEST_SIDE) {
            throw new InvalidInputException("size", size, "must be WIDTHxHEIGHT, each from 1 to " + LONGEST_SIDE);
        }
        return png(
                http,
                "start",
                ffmpeg -> Waveform.png(
                        index,
                        stream,
                        range,
                        Integer.parseInt(sides.group(1)),
                        Integer.parseInt(sides.group(2)),
                        ffmpeg));
    }

    private Response png(RoutingContext http, String timeField, Drawing drawing)
            throws IOException, InterruptedException {
        return image(http, "image/png", timeField, drawing);
    }

    private Response image(RoutingContext http, String mediaType, String timeField, Drawing drawing)
            throws IOException, InterruptedException {
        try (Places.Place place = places.take();
                Ffmpeg ffmpeg = new Ffmpeg()) {
            http.addEndHandler(ended -> ffmpeg.close());
            return Response.ok(drawing.draw(ffmpeg), mediaType).build();
        } catch (MissingFootageException missing) {
            return Problem.of(406, String.valueOf(missing.getMessage()))
                    .about(timeField)
                    .response();
        } catch (InterruptedIOException clientLeft) {
            return Problem.of(408, "The request was abandoned").response();
        }
    }
}
