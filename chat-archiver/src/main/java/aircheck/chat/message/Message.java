package aircheck.chat.message;

import static java.util.Objects.requireNonNullElse;

import aircheck.model.chat.ChatText;
import aircheck.model.chat.IrcLine;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One message from Twitch. Channels are in lower case and without their '#'. */
public sealed interface Message {
    /** @param bits how many were cheered with it */
    record Privmsg(
            String channel,
            String id,
            Chatter from,
            Text text,
            long bits,
            @Nullable Reply reply) implements Message {}

    /** The message that another one answers. */
    record Reply(String id, String login, String text) {}

    /** @param summary Twitch's own words for it */
    record UserNotice(String channel, String id, Chatter from, Occasion occasion, String summary, Text text)
            implements Message {}

    /**
     * @param login whose messages are removed; empty for everyone's
     * @param timeout null for a ban, and when the whole chat is cleared
     */
    record ClearChat(String channel, String login, @Nullable Duration timeout) implements Message {}

    record ClearMessage(String channel, String id, String login, String text) implements Message {}

    /** @param channel empty for a notice about the connection */
    record Notice(String channel, String kind, String text) implements Message {}

    record RoomState(String channel, Map<String, String> settings) implements Message {}

    record UserState(String channel, Chatter self) implements Message {}

    record GlobalUserState(Chatter self) implements Message {}

    record Whisper(Chatter from, String to, Text text) implements Message {}

    /** @param target empty when hosting ends */
    record HostTarget(String channel, String target, long viewers) implements Message {}

    record Join(String channel, String login) implements Message {}

    record Part(String channel, String login) implements Message {}

    /** The protocol's own traffic, and whatever Twitch adds next. */
    record Other(IrcLine line) implements Message {}

    static Message of(IrcLine line) {
        String channel = line.channel();
        return switch (line.command()) {
            case "PRIVMSG" ->
                new Privmsg(
                        channel,
                        line.tag("id"),
                        Chatter.of(line),
                        Text.of(line),
                        Numbers.parse(line.tag("bits")).orElse(0),
                        reply(line));
            case "USERNOTICE" ->
                new UserNotice(
                        channel,
                        line.tag("id"),
                        Chatter.of(line),
                        Occasion.of(line),
                        line.tag("system-msg"),
                        Text.of(line));
            case "CLEARCHAT" ->
                new ClearChat(
                        channel,
                        line.param(1),
                        Numbers.parse(line.tag("ban-duration")).stream()
                                .mapToObj(Duration::ofSeconds)
                                .findFirst()
                                .orElse(null));
            case "CLEARMSG" ->
                new ClearMessage(
                        channel,
                        line.tag("target-msg-id"),
                        line.tag("login"),
                        ChatText.parse(line.param(1)).text());
            case "NOTICE" -> new Notice(channel, line.tag("msg-id"), line.param(1));
            case "ROOMSTATE" -> new RoomState(channel, requireNonNullElse(line.tags(), Map.of()));
            case "USERSTATE" -> new UserState(channel, Chatter.of(line));
            case "GLOBALUSERSTATE" -> new GlobalUserState(Chatter.of(line));
            case "WHISPER" -> new Whisper(Chatter.of(line), line.param(0), Text.of(line));
            case "HOSTTARGET" -> hostTarget(channel, (line.param(1) + " ").split(" ", -1));
            case "JOIN" -> new Join(channel, requireNonNullElse(line.sender(), ""));
            case "PART" -> new Part(channel, requireNonNullElse(line.sender(), ""));
            default -> new Other(line);
        };
    }

    private static @Nullable Reply reply(IrcLine line) {
        String id = line.tag("reply-parent-msg-id");
        return id.isEmpty()
                ? null
                : new Reply(id, line.tag("reply-parent-user-login"), line.tag("reply-parent-msg-body"));
    }

    private static HostTarget hostTarget(String channel, String[] words) {
        return new HostTarget(
                channel,
                words[0].equals("-") ? "" : words[0],
                Numbers.parse(words[1]).orElse(0));
    }
}
