package aircheck.chat.client;

import aircheck.chat.message.Chatter;
import aircheck.chat.message.Room;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the client is doing.
 *
 * @param login null when anonymous
 * @param loginRefusal Twitch's reason, while it refuses the login
 */
public record ChatStatus(
        @Nullable String login,
        @Nullable String loginRefusal,
        @Nullable Chatter user,
        int connections,
        List<Channel> channels) {
    /**
     * @param state {@code joined}, {@code joining} or {@code failing}
     * @param user how the channel sees our login
     */
    public record Channel(
            String name,
            String state,
            @Nullable String reason,
            @Nullable Room room,
            @Nullable Chatter user,
            @Nullable String lastNotice,
            long messages,
            @Nullable String lastMessageAt) {}
}
