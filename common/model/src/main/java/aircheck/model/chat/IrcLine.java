package aircheck.model.chat;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One line of IRC, read as Wubloader reads it, so that both write the same entry for it.
 *
 * @param tags null if the line has none
 */
public record IrcLine(
        @Nullable Map<String, String> tags,
        @Nullable String sender,
        @Nullable String user,
        @Nullable String host,
        String command,
        List<String> params) {
    /** Empty for a line with no command, or with NUL, CR or LF inside it. */
    public static Optional<IrcLine> parse(String text) {
        String line = trim(text);
        if (line.indexOf('\0') >= 0 || line.indexOf('\r') >= 0 || line.indexOf('\n') >= 0) {
            return Optional.empty();
        }
        List<String> words = words(line);
        Map<String, String> tags = !words.isEmpty() && words.get(0).startsWith("@")
                ? tags(words.remove(0).substring(1))
                : null;
        String sender = !words.isEmpty() && words.get(0).startsWith(":")
                ? words.remove(0).substring(1)
                : null;
        if (words.isEmpty() || words.get(0).startsWith(":")) {
            return Optional.empty();
        }
        String command = words.remove(0).toUpperCase(Locale.ROOT);
        words.replaceAll(word -> word.startsWith(":") ? word.substring(1) : word);
        String host = null;
        String user = null;
        if (sender != null && sender.contains("@")) {
            host = sender.substring(sender.lastIndexOf('@') + 1);
            sender = sender.substring(0, sender.lastIndexOf('@'));
        }
        if (sender != null && sender.contains("!")) {
            user = sender.substring(sender.indexOf('!') + 1);
            sender = sender.substring(0, sender.indexOf('!'));
        }
        return Optional.of(new IrcLine(tags, sender, user, host, command, Collections.unmodifiableList(words)));
    }

    /** Bytes that are not UTF-8 become U+DC80 to U+DCFF, as in Python, so that none is lost. */
    public static String decode(byte[] bytes) {
        String plain = new String(bytes, UTF_8);
        if (plain.indexOf('\uFFFD') < 0) {
            return plain;
        }
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (decoder.decode(in, out, true).isError()) {
            out.put((char) (0xDC00 | (in.get() & 0xFF)));
        }
        return out.flip().toString();
    }

    /** Empty if it is absent. */
    public String tag(String name) {
        return tags == null ? "" : tags.getOrDefault(name, "");
    }

    /** Empty if it is absent. */
    public String param(int index) {
        return index < params.size() ? params.get(index) : "";
    }

    /** The channel that it is about, in lower case and without its '#'; empty if there is none. */
    public String channel() {
        return param(0).startsWith("#") ? param(0).substring(1).toLowerCase(Locale.ROOT) : "";
    }

    /** When Twitch says that it was sent. */
    public Optional<Instant> sentAt() {
        String millis = tag("tmi-sent-ts");
        boolean readable =
                !millis.isEmpty() && millis.length() <= 13 && millis.chars().allMatch(c -> c >= '0' && c <= '9');
        return readable ? Optional.of(Instant.ofEpochMilli(Long.parseLong(millis))) : Optional.empty();
    }

    /** Splits at spaces, up to a colon after the command, which takes the rest of the line and stays on it. */
    private static List<String> words(String line) {
        List<String> words = new ArrayList<>();
        int prefixIndex = line.startsWith("@") ? 1 : 0;
        for (int at = 0; at < line.length(); at++) {
            if (line.charAt(at) != ' ') {
                int space = line.charAt(at) == ':' && words.size() > prefixIndex ? -1 : line.indexOf(' ', at);
                int end = space < 0 ? line.length() : space;
                words.add(line.substring(at, end));
                at = end;
            }
        }
        return words;
    }

    private static Map<String, String> tags(String text) {
        Map<String, String> tags = new HashMap<>();
        for (String tag : text.split(";", -1)) {
            int equals = tag.indexOf('=');
            if (!tag.isEmpty()) {
                tags.put(
                        equals < 0 ? tag : tag.substring(0, equals),
                        equals < 0 ? "" : unescape(tag.substring(equals + 1)));
            }
        }
        return tags;
    }

    /** Unlike IRCv3, an unknown escape and a final backslash keep the backslash. */
    private static String unescape(String value) {
        if (value.indexOf('\\') < 0) {
            return value;
        }
        StringBuilder plain = new StringBuilder();
        for (int at = 0; at < value.length(); at++) {
            int escape =
                    value.charAt(at) == '\\' && at + 1 < value.length() ? ":s\\rn".indexOf(value.charAt(at + 1)) : -1;
            plain.append(escape < 0 ? value.charAt(at) : "; \\\r\n".charAt(escape));
            at += escape < 0 ? 0 : 1;
        }
        return plain.toString();
    }

    /** Python's white space, which is Java's and the no-break spaces and NEL. */
    private static String trim(String text) {
        IntPredicate blank = c -> Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x85;
        int from = 0;
        int to = text.length();
        while (from < to && blank.test(text.charAt(from))) {
            from++;
        }
        while (from < to && blank.test(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }
}
