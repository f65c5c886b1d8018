package aircheck.model.playlist;

import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.model.InvalidInputException;
import aircheck.model.UrlPaths;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One line of a playlist.
 *
 * @param tag without its '#'; empty for a line that is an address
 */
record Line(int number, String tag, String value) {
    private static final Pattern ATTRIBUTE = Pattern.compile("(?<![\\w-])([\\w-]++) *+= *+(?:\"([^\"]*+)\"|([^,]*+))");
    private static final Pattern NEEDS_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})|[^\\w%.~:/?#@!$&'()*+,;=-]");
    private static final Pattern BRACKETED_HOST = Pattern.compile("^(?:\\w+:)?//\\[[^]]*]");
    private static final int MOST_LINES = 400_000;

    /** Resolving a path takes time that grows with the square of its parts. */
    private static final int MAX_SLASHES = 256;

    /** The lines after {@code #EXTM3U}, without comments and blank lines. */
    static List<Line> split(byte[] bytes) throws UnrecordableException {
        boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE;
        String text = new String(bytes, wide ? StandardCharsets.UTF_16 : UTF_8).replace("\uFEFF", "");
        List<Line> lines = new ArrayList<>();
        int number = 0;
        for (Iterator<String> each = text.lines().iterator(); each.hasNext(); ) {
            String line = each.next().strip();
            if (++number > MOST_LINES) {
                throw new UnrecordableException("the playlist has over " + MOST_LINES + " lines");
            }
            if (line.startsWith("#EXT")) {
                String[] halves = line.substring(1).split(":", 2);
                lines.add(new Line(number, halves[0].strip(), halves.length > 1 ? halves[1].strip() : ""));
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                lines.add(new Line(number, "", line));
            }
        }
        if (lines.isEmpty() || !lines.get(0).tag.equals("EXTM3U")) {
            throw new UnrecordableException("the address does not give an HLS playlist: it must begin with #EXTM3U");
        }
        return lines.subList(1, lines.size());
    }

    boolean isAddress() {
        return tag.isEmpty();
    }

    Map<String, String> attributes() {
        Map<String, String> attributes = new HashMap<>();
        for (Matcher found = ATTRIBUTE.matcher(value); found.find(); ) {
            attributes.put(
                    found.group(1).toUpperCase(Locale.ROOT),
                    found.group(2) != null ? found.group(2) : found.group(3).strip());
        }
        return attributes;
    }

    long wholeNumber(String text) throws UnrecordableException {
        if (!text.matches("\\d{1,18}")) {
            throw refusal("has '" + InvalidInputException.printable(text) + "' where a whole number belongs");
        }
        return Long.parseLong(text);
    }

    /** Resolves a reference as a browser would. Only web addresses come out. */
    URI resolve(URI base, @Nullable String reference) throws UnrecordableException {
        if (reference == null) {
            throw refusal("has no URI");
        }
        if (reference.chars().takeWhile(c -> c != '?').filter(c -> c == '/').count() > MAX_SLASHES) {
            throw refusal("has an address with over " + MAX_SLASHES + " folders");
        }
        try {
            URI resolved = UrlPaths.resolve(base, escape(reference));
            String scheme = String.valueOf(resolved.getScheme()).toLowerCase(Locale.ROOT);
            if ((scheme.equals("http") || scheme.equals("https"))
                    && resolved.getHost() != null
                    && resolved.getPort() <= 0xFFFF) {
                return resolved;
            }
            throw refusal("has an address that is not http:// or https:// with a host");
        } catch (URISyntaxException | IllegalArgumentException malformed) {
            throw refusal("has a malformed address");
        }
    }

    UnrecordableException refusal(String why) {
        return new UnrecordableException("line " + number + " of the playlist"
                + (isAddress() ? " " : " (" + InvalidInputException.printable(tag) + ") ") + why);
    }

    private static String escape(String reference) {
        Matcher host = BRACKETED_HOST.matcher(reference);
        int from = host.find() ? host.end() : 0;
        return reference.substring(0, from)
                + NEEDS_ESCAPE
                        .matcher(reference.substring(from))
                        .replaceAll(bad -> URLEncoder.encode(bad.group(), UTF_8).replace("+", "%20"));
    }
}
