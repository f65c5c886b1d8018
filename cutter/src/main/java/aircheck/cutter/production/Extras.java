package aircheck.cutter.production;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import aircheck.archive.SegmentIndex;
import aircheck.archive.chat.ChatReader;
import aircheck.archive.transcript.Export;
import aircheck.archive.transcript.Transcript;
import aircheck.cutter.assets.Assets;
import aircheck.cutter.assets.Template;
import aircheck.cutter.database.Database;
import aircheck.cutter.database.Json;
import aircheck.cutter.events.Event;
import aircheck.cutter.events.EventEdit;
import aircheck.media.footage.Footage;
import aircheck.media.plan.CutType;
import aircheck.media.preview.FrameImage;
import aircheck.media.preview.Picture;
import aircheck.media.process.Ffmpeg;
import aircheck.model.ContentHash;
import aircheck.model.InvalidInputException;
import aircheck.model.Rectangle;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes what goes with a video: its thumbnail and its captions. */
@Singleton
public final class Extras {
    /** A file that is small enough to hold. */
    public static final class Thumbnail {
        private final byte[] content;
        private final String mediaType;

        private Thumbnail(byte[] content, String mediaType) {
            this.content = content;
            this.mediaType = mediaType;
        }

        public byte[] content() {
            return content;
        }

        public String mediaType() {
            return mediaType;
        }
    }

    private final SegmentIndex index;
    private final Database database;
    private final Assets assets;

    Extras(JobFootage footage, Database database, Assets assets) {
        index = footage.index();
        this.database = database;
        this.assets = assets;
    }

    /** Changes whenever the thumbnail would, so that a destination can tell whether it has the right one. */
    public String thumbnailKey(Event event) {
        Optional<Template> template =
                database.call(() -> Optional.ofNullable(event.thumbnailTemplate).flatMap(Template::named));
        String recipe = Json.MAPPER
                .valueToTree(Arrays.asList(
                        event.thumbnailMode,
                        event.thumbnailTime,
                        event.thumbnailImage,
                        event.thumbnailCrop,
                        event.thumbnailLocation,
                        template.orElse(null)))
                .toString();
        return ContentHash.of(recipe.getBytes(UTF_8));
    }

    public Optional<Thumbnail> thumbnail(Event event) throws IOException {
        return switch (event.thumbnailMode) {
            case NONE -> Optional.empty();
            case BARE -> Optional.of(new Thumbnail(frame(event), "image/png"));
            case TEMPLATE -> Optional.of(new Thumbnail(underTemplate(event), "image/png"));
            case CUSTOM -> Optional.of(asset(requireNonNull(event.thumbnailImage)));
        };
    }

    /** The chat as SRT, in step with the video; empty if nobody spoke. */
    public Optional<byte[]> captions(Event event, String cutType) throws IOException {
        if (event.videoRanges == null) {
            return Optional.empty();
        }
        ChatReader chat = new ChatReader(index.archive());
        Export.Shown shown = range -> Footage.shown(index, event.stream(), range);
        Export export = CutType.parse("cut", cutType) == CutType.ROUGH
                ? new Export(
                        chat,
                        event.stream().channel(),
                        Footage.of(index, event.stream(), event.videoRanges, true)
                                .rough()
                                .shown(),
                        shown)
                : new Export(
                        chat,
                        event.stream().channel(),
                        event.videoRanges,
                        EventEdit.of(event).delays(),
                        shown);
        ByteArrayOutputStream srt = new ByteArrayOutputStream();
        export.writeTo(srt, Transcript.SRT, false);
        return srt.size() == 0 ? Optional.empty() : Optional.of(srt.toByteArray());
    }

    private byte[] frame(Event event) throws IOException {
        try (Ffmpeg ffmpeg = new Ffmpeg()) {
            return FrameImage.png(index, event.stream(), requireNonNull(event.thumbnailTime), ffmpeg);
        }
    }

    private byte[] underTemplate(Event event) throws IOException {
        String name = requireNonNull(event.thumbnailTemplate);
        Template template = database.call(() -> Template.named(name))
                .orElseThrow(() ->
                        new InvalidInputException("thumbnail_template", name, "is not stored; see /api/templates"));
        return Picture.read("thumbnail_template", asset(template.image).content())
                .over(
                        Picture.read("thumbnail_time", frame(event)),
                        box(event.thumbnailCrop, template.crop),
                        box(event.thumbnailLocation, template.location));
    }

    private Thumbnail asset(String hash) {
        return database.call(() -> new Thumbnail(
                assets.content(hash).orElseThrow(), assets.mediaType(hash).orElseThrow()));
    }

    private static @Nullable Rectangle box(@Nullable List<Integer> own, @Nullable List<Integer> usual) {
        return Optional.ofNullable(own != null ? own : usual).map(Rectangle::of).orElse(null);
    }
}
