package aircheck.standalone.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import aircheck.model.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads lines of {@code NAME = VALUE}. A line that begins with '#' is a comment. */
final class ConfigFile {
    private static final int LARGEST = 1 << 20;
    private static final Pattern LINE = Pattern.compile("(?:export +)?([\\w.-]+)\\h*[=:]\\h*(.*)");
    private static final Pattern QUOTED = Pattern.compile("([\"'\u201C\u2018])(.*)[\"'\u201D\u2019](?:\\h+#.*)?");

    private ConfigFile() {}

    static Map<Setting, String> read(Path file) throws IOException {
        if (!Files.isRegularFile(file) || Files.size(file) > LARGEST) {
            throw new InvalidInputException("--config", file.toString(), "must be a text file of settings");
        }
        return parse(file.toString(), Files.readAllBytes(file));
    }

    static Map<Setting, String> parse(String name, byte[] content) {
        Map<Setting, String> values = new EnumMap<>(Setting.class);
        List<String> lines = decode(name, content).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).replaceAll("^[\\h\uFEFF]+|[\\h\\x1A]+$", "");
            if (!line.isEmpty() && !line.startsWith("#")) {
                read(name + " line " + (i + 1) + ":", line, values);
            }
        }
        return values;
    }

    private static void read(String place, String line, Map<Setting, String> values) {
        Matcher parts = LINE.matcher(line);
        if (!parts.matches()) {
            throw new InvalidInputException(place, "must be written as NAME = VALUE, or begin with #");
        }
        Setting setting = Setting.named(parts.group(1))
                .orElseThrow(() -> new InvalidInputException(
                        place,
                        parts.group(1),
                        "is not a setting; there are "
                                + Stream.of(Setting.values()).map(Setting::key).collect(joining(", "))));
        Matcher quoted = QUOTED.matcher(parts.group(2));
        String value = quoted.matches() ? quoted.group(2) : parts.group(2).replaceFirst("(^|\\h+)#.*", "");
        if (value.isEmpty()) {
            return;
        }
        if (setting != Setting.CHANNELS && values.containsKey(setting)) {
            throw new InvalidInputException(place, setting.key(), "is set twice; remove one of the lines");
        }
        values.merge(setting, value, (earlier, more) -> earlier + " " + more);
        try {
            setting.checked(setting.key(), requireNonNull(values.get(setting)));
        } catch (InvalidInputException invalid) {
            throw new InvalidInputException(place, String.valueOf(invalid.getMessage()));
        }
    }

    /** UTF-8, or UTF-16 with a byte order mark. A guess at anything else could silently name the wrong folder. */
    private static String decode(String name, byte[] content) {
        boolean wide = content.length > 1 && (content[0] & 0xFE) == 0xFE && (content[1] & 0xFE) == 0xFE;
        try {
            String text = (wide ? StandardCharsets.UTF_16 : UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(content))
                    .toString();
            if (text.indexOf('\0') < 0) {
                return text;
            }
        } catch (CharacterCodingException otherEncoding) {
            // Refused below.
        }
        throw new InvalidInputException(name, "is not UTF-8 text; save it as UTF-8");
    }
}
