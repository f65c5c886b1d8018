package aircheck.chat.message;

import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A channel's chat settings.
 *
 * @param followersOnlyMinutes how long a chatter must have followed; null if anyone may chat
 */
public record Room(
        String id,
        boolean emoteOnly,
        boolean subscribersOnly,
        boolean uniqueOnly,
        long slowSeconds,
        @Nullable Long followersOnlyMinutes) {
    public static final Room OPEN = new Room("", false, false, false, 0, null);

    /** A ROOMSTATE after the first names only what has changed. */
    public Room after(Message.RoomState change) {
        Map<String, String> tags = change.settings();
        OptionalLong followers = Numbers.parse(tags.getOrDefault("followers-only", ""));
        Long minutes = followers.isEmpty()
                ? followersOnlyMinutes
                : followers.getAsLong() < 0 ? null : Long.valueOf(followers.getAsLong());
        return new Room(
                tags.getOrDefault("room-id", id),
                flag(tags, "emote-only", emoteOnly),
                flag(tags, "subs-only", subscribersOnly),
                flag(tags, "r9k", uniqueOnly),
                Numbers.parse(tags.getOrDefault("slow", "")).orElse(slowSeconds),
                minutes);
    }

    private static boolean flag(Map<String, String> tags, String name, boolean otherwise) {
        return tags.containsKey(name) ? "1".equals(tags.get(name)) : otherwise;
    }
}
