package aircheck.standalone.settings;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import aircheck.model.InvalidInputException;
import aircheck.model.TypedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads lines of {@code NAME = VALUE}. A line that begins with '#' is a comment. */
final class ConfigFile {

    private static final Pattern LINE = Pattern.compile("(?:export +)?([\\w.-]+)\\h*[=:]\\h*(.*)");
    private static final Pattern QUOTED = Pattern.compile("([\"'\u201C\u2018])(.*)[\"'\u201D\u2019](?:\\h+#.*)?");

    /** @param families the settings of upload locations and of Kafka's clients, by their variables */
    record Content(Map<Setting, String> settings, Map<String, String> families) {}

    private ConfigFile() {}

    static Content read(Path file) throws IOException {
        if (!Files.isRegularFile(file) || Files.size(file) > TypedText.LARGEST) {
            throw new InvalidInputException("--config", file.toString(), "must be a text file of settings");
        }
        return parse(file.toString(), Files.readAllBytes(file));
    }

    static Content parse(String name, byte[] content) {
        Content read = new Content(new EnumMap<>(Setting.class), new HashMap<>());
        TypedText.lines(name, content).forEach(line -> read(line.place(), line.text(), read));
        return read;
    }

    private static void read(String place, String line, Content content) {
        Matcher parts = LINE.matcher(line);
        if (!parts.matches()) {
            throw new InvalidInputException(place, "must be written as NAME = VALUE, or begin with #");
        }
        Matcher quoted = QUOTED.matcher(parts.group(2));
        String value = quoted.matches() ? quoted.group(2) : parts.group(2).replaceFirst("(^|\\h+)#.*", "");
        Optional<String> variable = Families.variable(parts.group(1));
        if (variable.isEmpty()) {
            set(place, parts.group(1), value, content.settings());
        } else if (!value.isEmpty() && content.families().put(variable.get(), value) != null) {
            throw new InvalidInputException(place, parts.group(1), "is set twice; remove one of the lines");
        }
    }

    private static void set(String place, String key, String value, Map<Setting, String> values) {
        Setting setting = Setting.named(key)
                .orElseThrow(() -> new InvalidInputException(
                        place,
                        key,
                        "is not a setting; there are location.NAME.OPTION, kafka-client.PROPERTY, "
                                + Stream.of(Setting.values()).map(Setting::key).collect(joining(", "))));
        if (value.isEmpty()) {
            return;
        }
        if (setting != Setting.CHANNELS
                && setting != Setting.PEER
                && setting != Setting.HEADERS
                && values.containsKey(setting)) {
            throw new InvalidInputException(place, setting.key(), "is set twice; remove one of the lines");
        }
        values.merge(setting, value, (earlier, more) -> earlier + (setting == Setting.HEADERS ? "\n" : " ") + more);
        try {
            setting.checked(setting.key(), requireNonNull(values.get(setting)));
        } catch (InvalidInputException invalid) {
            throw new InvalidInputException(place, String.valueOf(invalid.getMessage()));
        }
    }
}
