package aircheck.cutter.events;

import static java.util.stream.Collectors.toMap;

import aircheck.cutter.database.Json;
import aircheck.media.footage.Footage;
import aircheck.model.InvalidInputException;
import aircheck.model.JsonInput;
import aircheck.model.Rectangle;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.edit.EditReader;
import aircheck.model.edit.Transition;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.errorprone.annotations.Immutable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The columns that people set, and how each is read from JSON. */
public enum Column {
    SHEET_NAME(Group.LOGGED, Column::line),
    EVENT_START(Group.LOGGED, JsonInput::time),
    EVENT_END(Group.LOGGED, JsonInput::time),
    CATEGORY(Group.LOGGED, Column::line),
    DESCRIPTION(Group.LOGGED, Column::prose),
    SUBMITTER_WINNER(Group.LOGGED, Column::line),
    POSTER_MOMENT(Group.LOGGED, JsonInput::flag),
    IMAGE_LINKS(Group.LOGGED, Column::lines),
    NOTES(Group.LOGGED, Column::prose),
    TAGS(Group.LOGGED, Column::lines),

    ALLOW_HOLES(Group.CUT, JsonInput::flag),
    UPLOADER_WHITELIST(Group.CUT, Column::lines),
    UPLOAD_LOCATION(Group.CUT, Column::line),
    VIDEO_RANGES(Group.CUT, Column::ranges),
    VIDEO_TRANSITIONS(Group.CUT, Column::transitions),
    VIDEO_EFFECTS(Group.CUT, Column::effects),
    VIDEO_CHANNEL(Group.CUT, Column::folder),
    VIDEO_QUALITY(Group.CUT, Column::folder),

    VISIBILITY(Group.METADATA, (place, value) -> JsonInput.choice(place, line(place, value), Visibility.class)),
    VIDEO_TITLE(Group.METADATA, Column::line),
    VIDEO_DESCRIPTION(Group.METADATA, Column::prose),
    VIDEO_TAGS(Group.METADATA, Column::lines),
    THUMBNAIL_MODE(Group.METADATA, (place, value) -> JsonInput.choice(place, line(place, value), ThumbnailMode.class)),
    THUMBNAIL_TIME(Group.METADATA, JsonInput::time),
    THUMBNAIL_TEMPLATE(Group.METADATA, Column::line),
    THUMBNAIL_IMAGE(Group.METADATA, Column::line),
    THUMBNAIL_CROP(
            Group.METADATA, (place, value) -> Rectangle.read(place, value).edges()),
    THUMBNAIL_LOCATION(
            Group.METADATA, (place, value) -> Rectangle.read(place, value).edges());

    public enum Group {
        /** Set by whoever logs the moment, at any time. */
        LOGGED,
        /** Decides the video itself, so it is fixed once that is submitted. */
        CUT,
        /** Can be changed on a published video. */
        METADATA
    }

    @Immutable
    @FunctionalInterface
    private interface Reader {
        Object read(String place, JsonNode value);
    }

    private static final Map<String, Column> BY_KEY = Stream.of(values()).collect(toMap(Column::key, column -> column));

    private final Group group;
    private final Reader reader;
    private final String key = name().toLowerCase(Locale.ROOT);

    Column(Group group, Reader reader) {
        this.group = group;
        this.reader = reader;
    }

    public static Optional<Column> named(String key) {
        return Optional.ofNullable(BY_KEY.get(key));
    }

    public String key() {
        return key;
    }

    public Group group() {
        return group;
    }

    /** The value as a row would show it. Null stands for the column's default. */
    public JsonNode read(JsonNode value) {
        return value.isNull() ? Rows.BLANK.path(key) : Json.MAPPER.valueToTree(reader.read(key, value));
    }

    private static String line(String place, JsonNode value) {
        return JsonInput.text(place, value, 2000).strip();
    }

    private static String prose(String place, JsonNode value) {
        return JsonInput.text(place, value, 20_000).replace("\r\n", "\n");
    }

    private static String folder(String place, JsonNode value) {
        return StreamId.requireFileName(place, line(place, value));
    }

    private static List<String> lines(String place, JsonNode value) {
        return JsonInput.list(place, value, 200, Column::line).stream()
                .filter(item -> !item.isEmpty())
                .distinct()
                .toList();
    }

    /** Each is {@code {start, end}}, or Wubloader's {@code [start, end]}. */
    private static List<TimeRange> ranges(String field, JsonNode value) {
        if (value.isArray() && value.isEmpty()) {
            throw new InvalidInputException(field, "must have at least one range, or be null");
        }
        return JsonInput.list(field, value, Footage.MOST_RANGES, (place, range) -> {
            if (range.size() != 2) {
                throw JsonInput.wrong(place, range, "must be {\"start\": TIME, \"end\": TIME}");
            }
            return TimeRange.requested(
                    place + ".end",
                    JsonInput.time(place + ".start", range.isArray() ? range.path(0) : range.path("start")),
                    JsonInput.time(place + ".end", range.isArray() ? range.path(1) : range.path("end")));
        });
    }

    private static List<JsonNode> transitions(String field, JsonNode value) {
        return JsonInput.list(
                field,
                value,
                Footage.MOST_RANGES,
                (place, item) -> item.isNull() ? item : Json.MAPPER.valueToTree(Transition.read(place, item)));
    }

    private static JsonNode effects(String field, JsonNode value) {
        ObjectNode effects = EditReader.asObject(field, value);
        String text = effects.toString();
        if (text.length() > 1 << 20 || text.contains("\\u0000")) {
            throw new InvalidInputException(field, "may have up to 1 MB, and no NUL; POST large files to /api/assets");
        }
        return effects;
    }
}
