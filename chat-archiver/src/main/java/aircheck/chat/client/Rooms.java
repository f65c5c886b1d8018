package aircheck.chat.client;

import static java.util.Objects.requireNonNullElse;

import aircheck.chat.message.Chatter;
import aircheck.chat.message.Message;
import aircheck.chat.message.Room;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What is known of each channel, and of ourselves, from whichever connection heard it last. */
final class Rooms {
    /**
     * @param self null when anonymous
     * @param refusal why Twitch would not let us in
     */
    record Known(
            @Nullable Room room,
            @Nullable Chatter self,
            @Nullable String refusal,
            @Nullable String lastNotice,
            long messages,
            @Nullable Instant lastMessage) {}

    static final Known NOTHING = new Known(null, null, null, null, 0, null);

    private final Map<String, Known> channels = new ConcurrentHashMap<>();
    private volatile @Nullable Chatter self;

    Known of(String channel) {
        return channels.getOrDefault(channel, NOTHING);
    }

    @Nullable
    Chatter self() {
        return self;
    }

    void keepOnly(Set<String> wanted) {
        channels.keySet().retainAll(wanted);
        wanted.forEach(channel -> channels.putIfAbsent(channel, NOTHING));
    }

    /** @param joined whether the connection that heard it is in the channel */
    void note(String channel, Message message, boolean joined, Instant now) {
        if (message instanceof Message.GlobalUserState state) {
            self = state.self();
        }
        channels.computeIfPresent(
                channel,
                (name, was) -> new Known(
                        message instanceof Message.RoomState state
                                ? requireNonNullElse(was.room(), Room.OPEN).after(state)
                                : was.room(),
                        message instanceof Message.UserState state ? state.self() : was.self(),
                        joined
                                ? null
                                : message instanceof Message.Notice notice
                                        ? notice.text() + " (" + notice.kind() + ")"
                                        : was.refusal(),
                        joined && message instanceof Message.Notice notice ? notice.text() : was.lastNotice(),
                        was.messages() + (message instanceof Message.Privmsg ? 1 : 0),
                        message instanceof Message.Privmsg ? now : was.lastMessage()));
    }
}
