package aircheck.model;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A channel to record: {@code NAME}, {@code NAME!}, {@code NAME[!]:url:URL} or {@code NAME[!]:youtube:URL}.
 *
 * @param important whether it should always be live
 * @param url null for Twitch
 */
public record ChannelSpec(
        String name, boolean important, Kind kind, @Nullable URI url) {
    /** Top-level folders of the archive that are not channels. */
    public static final Set<String> RESERVED_NAMES = Set.of("emotes", "media", "coverage-maps", "blogs");

    private static final String FIELD = "channel";
    private static final Pattern NAME = Pattern.compile("\\w[\\w.-]{0,63}");

    public enum Kind {
        TWITCH,
        URL,
        YOUTUBE;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static ChannelSpec parse(String text) {
        String[] parts = text.strip().split(":", 3);
        boolean important = parts[0].endsWith("!");
        String name = important ? parts[0].substring(0, parts[0].length() - 1) : parts[0];
        if (!NAME.matcher(name).matches()) {
            throw new InvalidInputException(FIELD, name, "must be 1 to 64 letters, digits, '_', '-' or '.'");
        }
        if (RESERVED_NAMES.contains(name.toLowerCase(Locale.ROOT))) {
            throw new InvalidInputException(FIELD, name, "is a folder that the archive uses; choose another name");
        }
        if (parts.length == 1) {
            return new ChannelSpec(name.toLowerCase(Locale.ROOT), important, Kind.TWITCH, null);
        }
        if (parts.length == 3 && (parts[1].equals("url") || parts[1].equals("youtube"))) {
            return new ChannelSpec(
                    name, important, parts[1].equals("url") ? Kind.URL : Kind.YOUTUBE, webAddress(name, parts[2]));
        }
        throw new InvalidInputException(FIELD, name, "must be written as NAME, NAME:url:URL or NAME:youtube:URL");
    }

    /** Reads specs that white space separates, and refuses a name that comes twice. */
    public static List<ChannelSpec> parseAll(String text) {
        Set<String> names = new HashSet<>();
        List<ChannelSpec> specs = new ArrayList<>();
        for (String word : text.strip().split("\\s+", -1)) {
            if (!word.isEmpty()) {
                ChannelSpec spec = parse(word);
                if (!names.add(spec.name)) {
                    throw new InvalidInputException(
                            FIELD, spec.name, "is given twice; each channel needs its own name");
                }
                specs.add(spec);
            }
        }
        return specs;
    }

    /** Checks the name of a quality to record. */
    public static String requireQuality(String field, String quality) {
        if (!NAME.matcher(quality).matches() || quality.equals(StreamId.CHAT)) {
            throw new InvalidInputException(
                    field, quality, "is not a quality; use names such as source, 720p60 or audio_only");
        }
        return quality;
    }

    private static URI webAddress(String name, String text) {
        try {
            URI url = new URI(text);
            if (url.getHost() != null
                    && url.getPort() <= 0xFFFF
                    && ("http".equalsIgnoreCase(url.getScheme()) || "https".equalsIgnoreCase(url.getScheme()))) {
                return url;
            }
        } catch (URISyntaxException malformed) {
            throw new InvalidInputException(
                    FIELD, name, "has a malformed URL: " + malformed.getReason().toLowerCase(Locale.ROOT));
        }
        throw new InvalidInputException(FIELD, name, "needs a URL that starts with http:// or https:// and a host");
    }

    /** The text that {@link #parse} reads back. The URL in it may hold a secret. */
    public String text() {
        return name + (important ? "!" : "") + (url == null ? "" : ":" + kind.label() + ":" + url);
    }

    /** Leaves out the URL, so that it is safe in a log. */
    @Override
    public String toString() {
        return name + " (" + kind.label() + ")";
    }
}
