package aircheck.model;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Another node to copy from.
 *
 * @param url its front door, with no slash at the end
 */
public record PeerSpec(String name, URI url) {
    private static final Pattern NAME = Pattern.compile("\\w[\\w.:-]{0,99}");
    private static final Pattern ADDRESS = Pattern.compile(
            "(?i)(https?://([a-z\\d](?:[a-z\\d.-]*[a-z\\d])?|\\[[\\p{XDigit}:]+])(:[1-9]\\d{0,4})?(?:/[\\w.~-]+)*)/*");

    /** @param name null to name it after its host and port */
    public static PeerSpec of(String field, @Nullable String name, String url) {
        Matcher parts = ADDRESS.matcher(url.strip());
        URI address = null;
        try {
            address = parts.matches() ? new URI(parts.group(1)) : null;
        } catch (URISyntaxException malformed) {
            // Refused below.
        }
        if (address == null || address.getHost() == null || address.getPort() > 0xFFFF) {
            throw new InvalidInputException(
                    field,
                    url.replaceFirst("//.*@", "//"),
                    "must be a node's address, such as http://host:8080, with no login or query");
        }
        if (name != null && !NAME.matcher(name).matches()) {
            throw new InvalidInputException(
                    field, name, "is not a peer's name; use letters, digits, '_', '-', '.' and ':'");
        }
        return new PeerSpec(name != null ? name : address.getRawAuthority().replaceAll("^\\W+|]", ""), address);
    }

    /** Reads {@code NAME URL} or {@code URL}, with any comment after it. */
    public static PeerSpec parseLine(String field, String line) {
        String[] words = line.replaceFirst("\\h+#.*", "").split("\\h+", -1);
        if (words.length > 2) {
            throw new InvalidInputException(field, "must be NAME URL, or URL alone");
        }
        return of(field, words.length == 2 ? words[0] : null, words[words.length - 1]);
    }

    /** Reads addresses that white space or commas separate. */
    public static List<PeerSpec> parseAll(String field, String text) {
        return Stream.of(text.split("[\\s,]+", -1))
                .filter(word -> !word.isEmpty())
                .map(url -> of(field, null, url))
                .toList();
    }
}
