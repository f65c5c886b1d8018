package aircheck.model;

import static java.nio.charset.StandardCharsets.UTF_8;

/** One quality of one channel. Both names are safe to use as folder names. */
public record StreamId(String channel, String quality) {
    /** The best quality that a channel offers. */
    public static final String SOURCE = "source";

    /** Stands where a quality would, and holds the channel's chat. */
    public static final String CHAT = "chat";

    private static final int LONGEST_NAME_BYTES = 255;

    public StreamId {
        requireFileName("channel", channel);
        requireFileName("quality", quality);
    }

    /** Whether the name stays inside its folder and is not hidden. */
    public static boolean isFileName(String name) {
        return !name.isEmpty()
                && !name.startsWith(".")
                && name.getBytes(UTF_8).length <= LONGEST_NAME_BYTES
                && name.chars().noneMatch(c -> c == '/' || c == '\\' || Character.isISOControl(c));
    }

    public static String requireFileName(String field, String name) {
        if (!isFileName(name)) {
            throw new InvalidInputException(field, name, "must be a plain name: no slash, and no dot at the start");
        }
        return name;
    }

    @Override
    public String toString() {
        return channel + "/" + quality;
    }
}
