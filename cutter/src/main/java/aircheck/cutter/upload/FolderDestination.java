package aircheck.cutter.upload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import aircheck.archive.DurableFiles;
import aircheck.cutter.claims.Claim;
import aircheck.cutter.claims.JobFailure;
import aircheck.cutter.database.Database;
import aircheck.cutter.database.Json;
import aircheck.cutter.events.Event;
import aircheck.cutter.events.Rows;
import aircheck.cutter.events.State;
import aircheck.cutter.production.Extras;
import aircheck.cutter.production.Videos;
import aircheck.model.LocationSpec;
import aircheck.service.NodeSettings;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The locations {@code local} and {@code archive}. A video there counts as published once its event links to it. */
public final class FolderDestination implements Destination {
    static final String ROUTE = "/api/videos/";

    private static final SecureRandom RANDOM = new SecureRandom();
    private static final List<String> THUMBNAILS = List.of("thumbnail.png", "thumbnail.jpg");
    private static final List<String> DESCRIBED = List.of(
            "id",
            "video_title",
            "video_description",
            "video_tags",
            "visibility",
            "video_channel",
            "video_quality",
            "video_ranges",
            "video_transitions",
            "video_effects");

    private final LocationSpec spec;
    private final VideoFolders folders;
    private final Videos videos;
    private final Extras extras;
    private final Database database;

    public FolderDestination(LocationSpec spec, NodeSettings node, Videos videos, Extras extras, Database database) {
        this.spec = spec;
        this.videos = videos;
        this.extras = extras;
        this.database = database;
        folders = new VideoFolders(spec, node);
    }

    @Override
    public void stage(Claim claim) throws IOException {
        Event event = claim.event();
        Optional<Extras.Thumbnail> thumbnail = extras.thumbnail(event);
        List<Path> files = spec.type() == LocationSpec.Type.ARCHIVE
                ? videos.pieces(claim, spec.cut())
                : List.of(videos.single(claim, spec.cut()));
        String videoId = newId(requireNonNull(event.videoTitle));
        Path staged = folders.begin(new VideoFolders.Pending(videoId, event.id, claim.fence()));
        ObjectNode memory = Json.object().put("video", videoId);
        ArrayNode names = memory.putArray("files");
        for (Path file : files) {
            // To another disk, that is a copy of the whole video.
            claim.monitor().whileWaiting(() -> {
                DurableFiles.move(file, staged.resolve(file.getFileName()));
                return file;
            });
            names.add(file.getFileName().toString());
        }
        replaceThumbnail(staged, thumbnail);
        describe(staged, event, names);
        claim.remember(memory.put("thumbnail", extras.thumbnailKey(event)));
    }

    @Override
    public Optional<Video> finish(Claim claim, boolean recovering) throws IOException {
        String videoId = claim.memory().path("video").asText();
        JsonNode files = claim.memory().path("files");
        return folders.publish(videoId)
                ? Optional.of(new Video(
                        videoId,
                        ROUTE + videoId + "/"
                                + (files.size() == 1 ? files.get(0).asText() : VideoFolders.METADATA),
                        false))
                : Optional.empty();
    }

    @Override
    public Tended tend(Claim claim) throws IOException {
        Event event = claim.event();
        Path folder = folders.find(requireNonNull(event.videoId))
                .orElseThrow(() -> JobFailure.refused("the video's folder has been removed"));
        ObjectNode memory = claim.memory();
        // The visibility comes first, since a thumbnail can fail.
        describe(folder, event, memory.path("files"));
        String thumbnail = extras.thumbnailKey(event);
        if (!thumbnail.equals(memory.path("thumbnail").asText())) {
            replaceThumbnail(folder, extras.thumbnail(event));
            describe(folder, event, memory.path("files"));
            claim.remember(memory.put("thumbnail", thumbnail));
        }
        return new Tended(true, null);
    }

    @Override
    public boolean reaches(Event event) {
        return event.videoId != null && folders.find(event.videoId).isPresent();
    }

    @Override
    public void sweep() throws IOException {
        for (VideoFolders.Pending video : folders.pending()) {
            Event event = database.call(() -> Event.<Event>findByIdOptional(video.eventId()))
                    .orElseGet(Event::new);
            boolean finishing = event.state == State.FINALIZING
                    && event.uploadState != null
                    && event.uploadState.path("video").asText().equals(video.videoId());
            if (video.videoId().equals(event.videoId)) {
                folders.keep(video);
            } else if (!finishing && !(event.state == State.CLAIMED && event.fence == video.fence())) {
                if (wasPublished(video)) {
                    folders.keep(video);
                } else {
                    folders.discard(video);
                }
            }
        }
    }

    /** Its event may have been reset or deleted since, which leaves a video where it is. */
    private boolean wasPublished(VideoFolders.Pending video) {
        return database.call(() -> database.query(
                        Boolean.class,
                        "select exists (select from history where event_id = ?1 and changes -> 'video_id' ->> 'to' = ?2)",
                        video.eventId(),
                        video.videoId())
                .getSingleResult());
    }

    private static void describe(Path folder, Event event, JsonNode files) throws IOException {
        ObjectNode metadata =
                Json.object().put("version", 1).setAll(Rows.columns(event).retain(DESCRIBED));
        metadata.set("files", files);
        metadata.put(
                "thumbnail",
                THUMBNAILS.stream()
                        .filter(name -> Files.exists(folder.resolve(name)))
                        .findFirst()
                        .orElse(null));
        DurableFiles.replaceOpenly(
                folder.resolve(VideoFolders.METADATA), metadata.toPrettyString().getBytes(UTF_8));
    }

    private static void replaceThumbnail(Path folder, Optional<Extras.Thumbnail> thumbnail) throws IOException {
        String kept = thumbnail
                .map(image -> THUMBNAILS.get(image.mediaType().equals("image/png") ? 0 : 1))
                .orElse("");
        if (thumbnail.isPresent()) {
            DurableFiles.replaceOpenly(folder.resolve(kept), thumbnail.get().content());
        }
        for (String name : THUMBNAILS) {
            if (!name.equals(kept)) {
                Files.deleteIfExists(folder.resolve(name));
            }
        }
    }

    /** The title, for people who look into the folder, and enough chance that an unlisted video cannot be guessed. */
    private static String newId(String title) {
        String slug = Normalizer.normalize(title, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", "-");
        return (slug.substring(0, Math.min(60, slug.length())) + "-"
                        + HexFormat.of().toHexDigits(RANDOM.nextLong()))
                .replaceAll("-+", "-")
                .replaceFirst("^-", "");
    }
}
