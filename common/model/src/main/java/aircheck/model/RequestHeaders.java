package aircheck.model;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The headers that a channel's source wants with each request. They are secrets, so no message repeats a value. */
public record RequestHeaders(Map<String, String> values) {
    private static final String FIELD = "headers";
    private static final int MAX_HEADERS = 32;
    private static final int MAX_VALUE_LENGTH = 8192;
    private static final Pattern NAME = Pattern.compile("[\\w!#$%&'*+.^`|~-]{1,64}");
    private static final Pattern VALUE = Pattern.compile("[\\t -~]{1," + MAX_VALUE_LENGTH + "}");
    private static final Pattern LINE = Pattern.compile("(\\w[\\w.-]{0,63})!?\\h+([^:]*):(.*)");
    private static final Pattern RESERVED = Pattern.compile(
            "(?i)host|connection|keep-alive|content-length|expect|upgrade|te|trailer|transfer-encoding|range"
                    + "|accept-encoding|proxy-.*");

    public static final RequestHeaders NONE = new RequestHeaders(Map.of());

    public RequestHeaders {
        if (values.size() > MAX_HEADERS) {
            throw new InvalidInputException(FIELD, "may be at most " + MAX_HEADERS + " for one channel");
        }
        Map<String, String> checked = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        values.forEach((name, value) -> add(checked, name, value));
        values = Collections.unmodifiableMap(checked);
    }

    /** Reads lines of {@code CHANNEL NAME: VALUE}, and gives the headers of each channel. */
    public static Map<String, RequestHeaders> parseAll(String text) {
        Map<String, Map<String, String>> read = new HashMap<>();
        text.lines().map(String::strip).filter(line -> !line.isEmpty()).forEach(line -> {
            Matcher parts = LINE.matcher(line);
            if (!parts.matches()) {
                throw new InvalidInputException(FIELD, "must be written as CHANNEL NAME: VALUE, one to a line");
            }
            add(
                    read.computeIfAbsent(parts.group(1), channel -> new TreeMap<>(String.CASE_INSENSITIVE_ORDER)),
                    parts.group(2).strip(),
                    parts.group(3));
        });
        Map<String, RequestHeaders> byChannel = new HashMap<>();
        read.forEach((channel, values) -> byChannel.put(channel, new RequestHeaders(values)));
        return byChannel;
    }

    private static void add(Map<String, String> headers, String name, @Nullable String value) {
        // A bad name is not repeated, since it is often the name and the value in one.
        if (!NAME.matcher(name).matches()) {
            throw new InvalidInputException(
                    FIELD, "has a name that is not valid; use up to 64 letters, digits and '-', such as Referer");
        }
        if (RESERVED.matcher(name).matches()) {
            throw new InvalidInputException(FIELD, name, "is set by the downloader itself; remove it");
        }
        if (value == null || !VALUE.matcher(value.strip()).matches()) {
            throw new InvalidInputException(
                    FIELD, name, "needs a value of 1 to " + MAX_VALUE_LENGTH + " ASCII characters on one line");
        }
        if (headers.put(name, value.strip()) != null) {
            throw new InvalidInputException(FIELD, name, "is given twice; join the values or remove one");
        }
    }

    @Override
    public String toString() {
        return values.size() + " headers";
    }
}
