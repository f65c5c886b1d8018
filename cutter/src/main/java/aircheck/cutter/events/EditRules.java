package aircheck.cutter.events;

import static java.util.Objects.requireNonNullElse;

import aircheck.archive.Archive;
import aircheck.cutter.assets.Assets;
import aircheck.cutter.assets.Template;
import aircheck.cutter.node.Roster;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.SegmentFormat;
import aircheck.model.Hour;
import aircheck.model.LocationSpec;
import aircheck.model.Problems;
import aircheck.model.Rectangle;
import aircheck.model.Segment;
import aircheck.model.StreamId;
import aircheck.model.Times;
import aircheck.model.edit.Edit;
import aircheck.model.edit.Transition;
import aircheck.service.NodeSettings;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What makes an edit valid, beyond the shape of each column. It needs a transaction. */
@Singleton
public final class EditRules {
    private final Roster roster;
    private final Archive archive;
    private final Branding branding;
    private final EffectRules effects;

    EditRules(Roster roster, Archive archive, Assets assets, NodeSettings settings) {
        effects = new EffectRules(assets);
        this.roster = roster;
        this.archive = archive;
        branding = Branding.of(settings);
    }

    /** What the database would refuse. Unless transitions were given, hard cuts are fitted to the ranges first. */
    public static void checkRow(Event event, boolean transitionsGiven, Problems problems) {
        if (event.eventStart != null && event.eventEnd != null && event.eventEnd.isBefore(event.eventStart)) {
            problems.add(
                    "event_end",
                    Times.format(event.eventEnd),
                    "is before event_start, " + Times.format(event.eventStart));
        }
        int joins = Math.max(0, event.ranges().size() - 1);
        List<@Nullable Transition> transitions = event.videoTransitions;
        if (transitions == null
                || (transitions.stream().allMatch(Objects::isNull)
                        && (!transitionsGiven || transitions.size() == joins))) {
            event.videoTransitions =
                    event.videoRanges == null ? null : new ArrayList<>(Collections.nCopies(joins, null));
        } else if (transitions.size() != joins) {
            problems.add(
                    "video_transitions",
                    "has " + transitions.size() + " items for " + event.ranges().size()
                            + " ranges; give one between each two ranges, with null for a hard cut");
        }
    }

    /** What is wrong with the parts of an edit that are there. */
    Problems check(Event event) {
        Problems problems = new Problems();
        if (event.videoTitle != null) {
            YoutubeLimits.checkTitle(branding.title(event.videoTitle), problems);
        }
        if (event.videoDescription != null) {
            YoutubeLimits.checkDescription(branding.description(event.videoDescription), problems);
        }
        if (event.videoTags != null) {
            YoutubeLimits.checkTags(allTags(event), problems);
        }
        if (event.uploaderWhitelist != null && event.uploaderWhitelist.isEmpty()) {
            problems.add("uploader_whitelist", "is empty, so no node could take the job; use null for any node");
        }
        if (event.videoQuality.equals(StreamId.CHAT)) {
            problems.add("video_quality", event.videoQuality, "has no video");
        }
        Edit edit = EventEdit.read(event, problems);
        effects.check(event, edit, location(event, problems), problems);
        checkCrop(EventEdit.FIELD + ".crop", edit.finish().crop(), event, null, problems);
        checkTemplate(event, problems);
        return problems;
    }

    /** Fills in what the editor left to the defaults, and notes what has none. */
    void complete(Event event, Problems problems) {
        if (event.videoTitle == null && event.description.isBlank()) {
            problems.add("video_title", "is missing, and there is no description to stand for it");
        } else {
            event.videoTitle = branding.title(requireNonNullElse(
                    event.videoTitle, event.description.strip().replaceAll("\\s+", " ")));
        }
        event.videoDescription = branding.description(requireNonNullElse(event.videoDescription, event.description));
        event.videoTags = allTags(event);
        event.uploadLocation = requireNonNullElse(event.uploadLocation, LocationSpec.DEFAULT);
        if (!event.state.isPublished() && event.videoRanges == null) {
            problems.add("video_ranges", "is missing; mark at least one range");
        }
        if (event.videoChannel == null && (!event.state.isPublished() || event.thumbnailMode.needsFrame())) {
            List<String> channels = archive.channels();
            if (channels.size() == 1) {
                event.videoChannel = channels.get(0);
            } else {
                problems.add(
                        "video_channel",
                        "is missing; this node has "
                                + (channels.isEmpty() ? "no channel" : String.join(", ", channels)));
            }
        }
        completeThumbnail(event, problems);
    }

    private static void completeThumbnail(Event event, Problems problems) {
        if (event.thumbnailMode.needsFrame() && event.thumbnailTime == null) {
            event.ranges().stream()
                    .findFirst()
                    .ifPresentOrElse(
                            first -> event.thumbnailTime = first.start(),
                            () -> problems.add(
                                    "thumbnail_time", "is missing; the mode " + event.thumbnailMode + " needs it"));
        }
        if (event.thumbnailMode == ThumbnailMode.TEMPLATE && event.thumbnailTemplate == null) {
            problems.add("thumbnail_template", "is missing; the mode TEMPLATE needs one of /api/templates");
        }
        if (event.thumbnailMode == ThumbnailMode.CUSTOM && event.thumbnailImage == null) {
            problems.add("thumbnail_image", "is missing; the mode CUSTOM needs it");
        }
    }

    private static List<String> allTags(Event event) {
        Map<String, String> tags = new LinkedHashMap<>();
        Stream.concat(
                        requireNonNullElse(event.videoTags, event.tags).stream(),
                        Stream.of(event.category, event.sheetName)
                                .map(tag -> tag.replaceAll("[<>]", "").strip()))
                .filter(tag -> !tag.isEmpty())
                .forEach(tag -> tags.putIfAbsent(tag.toLowerCase(Locale.ROOT), tag));
        return List.copyOf(tags.values());
    }

    private Roster.@Nullable Location location(Event event, Problems problems) {
        Map<String, Roster.Location> known = roster.locations();
        String name = requireNonNullElse(event.uploadLocation, LocationSpec.DEFAULT);
        if (!known.containsKey(name)) {
            problems.add(
                    "upload_location",
                    name,
                    "is not one that any cutter has; there are " + String.join(", ", known.keySet()));
        }
        return known.get(name);
    }

    private void checkTemplate(Event event, Problems problems) {
        if (event.thumbnailMode == ThumbnailMode.TEMPLATE && event.thumbnailTemplate != null) {
            Template template = Template.named(event.thumbnailTemplate).orElse(null);
            List<Integer> location = event.thumbnailLocation;
            List<Integer> crop = event.thumbnailCrop != null || template == null ? event.thumbnailCrop : template.crop;
            checkCrop("thumbnail_crop", crop == null ? null : Rectangle.of(crop), event, event.thumbnailTime, problems);
            if (template == null) {
                problems.add("thumbnail_template", event.thumbnailTemplate, "is not stored; see /api/templates");
            } else if (location != null) {
                problems.check(() ->
                        Rectangle.of(location).requireInside("thumbnail_location", template.width, template.height));
            }
        }
    }

    /** @param time of the picture; null for the first of the video */
    private void checkCrop(
            String field, @Nullable Rectangle crop, Event event, @Nullable Instant time, Problems problems) {
        if (crop != null) {
            frameFormat(
                            event,
                            time != null || event.videoRanges == null
                                    ? time
                                    : event.videoRanges.get(0).start())
                    .ifPresent(frame -> problems.check(() -> crop.requireInside(field, frame.width(), frame.height())));
        }
    }

    /** Empty if this node does not have the footage. */
    private Optional<VideoFormat> frameFormat(Event event, @Nullable Instant time) {
        if (time == null || event.videoChannel == null) {
            return Optional.empty();
        }
        Optional<Segment> segment = archive.segments(event.stream(), Hour.of(time)).stream()
                .filter(held -> held.range().contains(time))
                .findFirst();
        try {
            return segment.isEmpty()
                    ? Optional.empty()
                    : Optional.ofNullable(SegmentFormat.of(archive.file(segment.get()))
                                    .video())
                            .filter(format -> format.width() > 0)
                            .map(VideoFormat::displayed);
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }
}
