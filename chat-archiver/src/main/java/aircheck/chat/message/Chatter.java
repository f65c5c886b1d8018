package aircheck.chat.message;

import static java.util.Objects.requireNonNullElse;

import aircheck.model.chat.IrcLine;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A user as a channel sees them.
 *
 * @param badges each badge's name and version
 */
public record Chatter(String login, String displayName, String id, String colour, Map<String, String> badges) {
    static Chatter of(IrcLine line) {
        Map<String, String> badges = new LinkedHashMap<>();
        for (String badge : line.tag("badges").split(",", -1)) {
            String[] halves = badge.split("/", 2);
            if (!badge.isEmpty()) {
                badges.put(halves[0], halves.length > 1 ? halves[1] : "");
            }
        }
        if (line.tag("mod").equals("1")) {
            badges.putIfAbsent("moderator", "1");
        }
        String displayName = line.tag("display-name");
        String sender =
                line.user() == null ? displayName.toLowerCase(Locale.ROOT) : requireNonNullElse(line.sender(), "");
        String login = line.tag("login").isEmpty() ? sender : line.tag("login");
        return new Chatter(
                login, displayName.isEmpty() ? login : displayName, line.tag("user-id"), line.tag("color"), badges);
    }

    /** Whether slow mode and the lower rate limit pass them by. */
    public boolean hasPrivileges() {
        return Stream.of("broadcaster", "moderator", "vip").anyMatch(badges::containsKey);
    }
}
