package aircheck.chat.message;

import static java.util.Comparator.comparingInt;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An emote in a message.
 *
 * @param start the index of its first code point, after any {@code /me}
 * @param end the index after its last; never past the text
 */
public record Emote(String id, int start, int end, String name) {
    private static final Pattern ID = Pattern.compile("[\\w-]{1,100}");
    private static final Pattern POSITION = Pattern.compile("(\\d{1,6})-(\\d{1,6})");

    /** Reads {@code id:a-b,c-d/id:e-f}. Twitch's positions can overrun the text, so they are cut to it. */
    static List<Emote> parse(String tag, String text) {
        if (tag.isEmpty()) {
            return List.of();
        }
        int[] codePoints = text.codePoints().toArray();
        List<Emote> emotes = new ArrayList<>();
        for (String uses : tag.split("/", -1)) {
            String[] halves = uses.split(":", 2);
            for (Matcher position = POSITION.matcher(
                            halves.length == 2 && ID.matcher(halves[0]).matches() ? halves[1] : "");
                    position.find(); ) {
                int start = Math.min(codePoints.length, Integer.parseInt(position.group(1)));
                int end = Math.max(start, Math.min(codePoints.length, Integer.parseInt(position.group(2)) + 1));
                emotes.add(new Emote(halves[0], start, end, new String(codePoints, start, end - start)));
            }
        }
        emotes.sort(comparingInt(Emote::start));
        return emotes;
    }
}
