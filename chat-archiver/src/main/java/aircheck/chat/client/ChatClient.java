package aircheck.chat.client;

import static java.util.Comparator.comparing;

import aircheck.model.InvalidInputException;
import aircheck.model.Times;
import aircheck.model.chat.ChatText;
import aircheck.service.Background;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;

/** Keeps a set of channels joined, over as many connections as that takes, and never gives up. */
public final class ChatClient implements AutoCloseable {
    private static final Duration TICK = Duration.ofMillis(20);
    private static final int MESSAGES_PER_WINDOW = 20;
    private static final int PRIVILEGED_MESSAGES_PER_WINDOW = 100;
    private static final int LONGEST_MESSAGE = 500;

    private final ChatConfig config;
    private final Shard.Shared shared;
    private final List<Shard> shards = new ArrayList<>();
    private final Allowance said;
    private final Map<String, Instant> lastSaid = new HashMap<>();
    private final ExecutorService ticker;

    public ChatClient(ChatConfig config, ChatListener listener) {
        this.config = config;
        Duration window = config.pace().limitWindow();
        shared = new Shard.Shared(
                config, new Rooms(), listener, new Allowance(window), new Allowance(window), new LoginState(config));
        said = new Allowance(config.pace().sayWindow());
        ticker = Background.repeat("chat client", TICK, this::tick);
    }

    /** Names are in lower case, without a '#'. With none, there is no connection. */
    public synchronized void setChannels(Set<String> wanted) {
        shared.rooms().keepOnly(wanted);
        lastSaid.keySet().retainAll(wanted);
        shards.forEach(shard -> shard.channels().retainAll(wanted));
        for (String channel : wanted) {
            if (shardOf(channel).isEmpty()) {
                if (shards.stream().allMatch(ChatClient::isFull)) {
                    shards.add(new Shard(shared));
                }
                shards.stream()
                        .filter(shard -> !isFull(shard))
                        .findFirst()
                        .orElseThrow()
                        .channels()
                        .add(channel);
            }
        }
        shards.stream()
                .filter(shard -> shard.channels().isEmpty())
                .flatMap(shard -> shard.connections().stream())
                .forEach(idle -> idle.end("it has no channels"));
        shards.removeIf(shard -> shard.channels().isEmpty());
    }

    public synchronized ChatStatus status() {
        List<ChatStatus.Channel> channels = shards.stream()
                .flatMap(shard -> shard.channels().stream().map(channel -> status(shard, channel)))
                .sorted(comparing(ChatStatus.Channel::name))
                .toList();
        int connections = (int) shards.stream()
                .flatMap(shard -> shard.connections().stream())
                .filter(Connection::isWelcomed)
                .count();
        return new ChatStatus(
                config.login() == null ? null : config.login().name(),
                shared.login().refusal(),
                shared.rooms().self(),
                connections,
                channels);
    }

    /** Sends a message now, or not at all: over the limit, Twitch would ignore us for an hour. */
    public synchronized void say(String channel, ChatText message) throws CannotSayException {
        String text = message.oneLine();
        if (text.isEmpty() || text.codePointCount(0, text.length()) > LONGEST_MESSAGE) {
            throw new InvalidInputException("text", "must have 1 to " + LONGEST_MESSAGE + " characters");
        }
        Connection connection = shardOf(channel).stream()
                .flatMap(shard -> shard.connections().stream())
                .filter(candidate ->
                        candidate.isLoggedIn() && candidate.joined().contains(channel))
                .findFirst()
                .orElseThrow(() -> new CannotSayException(whyMute(channel), Duration.ZERO));
        Instant now = config.clock().instant();
        Rooms.Known known = shared.rooms().of(channel);
        boolean privileged = known.self() != null && known.self().hasPrivileges();
        long slowSeconds = privileged || known.room() == null ? 0 : known.room().slowSeconds();
        Instant allowed = lastSaid.getOrDefault(channel, Instant.EPOCH).plusSeconds(Math.min(slowSeconds, 86_400));
        if (allowed.isAfter(now)) {
            throw new CannotSayException(
                    channel + " is in slow mode, with " + slowSeconds + " s between messages",
                    Duration.between(now, allowed));
        }
        int limit = privileged ? PRIVILEGED_MESSAGES_PER_WINDOW : MESSAGES_PER_WINDOW;
        if (!said.tryUse(limit, now)) {
            throw new CannotSayException(
                    "Twitch allows " + limit + " messages in 30 s", said.timeUntilFree(limit, now));
        }
        lastSaid.put(channel, now);
        if (!connection.send("PRIVMSG #" + channel + " :" + message.parameter())) {
            throw new CannotSayException("the connection broke; try again", Duration.ZERO);
        }
    }

    /** Returns once no more messages will be heard. */
    @Override
    public void close() {
        ticker.shutdownNow();
        List<Connection> connections;
        synchronized (this) {
            connections = shards.stream()
                    .flatMap(shard -> shard.connections().stream())
                    .toList();
            shards.clear();
        }
        connections.forEach(connection -> connection.end("the client is closed"));
        try {
            for (Connection connection : connections) {
                connection.awaitEnd();
            }
        } catch (InterruptedException hurried) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void tick() {
        Instant now = config.clock().instant();
        shards.forEach(shard -> shard.tick(now));
    }

    private ChatStatus.Channel status(Shard shard, String channel) {
        Rooms.Known known = shared.rooms().of(channel);
        boolean joined = shard.connections().stream()
                .anyMatch(connection -> connection.joined().contains(channel));
        String unanswered = shard.isUnanswered(channel, config.clock().instant())
                ? "Twitch does not answer the join; the channel may not exist"
                : null;
        String reason = joined
                ? null
                : Stream.of(shard.trouble(), known.refusal(), unanswered)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
        return new ChatStatus.Channel(
                channel,
                joined ? "joined" : reason == null ? "joining" : "failing",
                reason,
                known.room(),
                known.self(),
                known.lastNotice(),
                known.messages(),
                known.lastMessage() == null ? null : Times.format(known.lastMessage()));
    }

    private String whyMute(String channel) {
        if (config.login() == null) {
            return "chat is anonymous; set AIRCHECK_CHAT_LOGIN and AIRCHECK_CHAT_TOKEN to speak";
        }
        return shared.login().refusal() != null
                ? "Twitch refuses the login: " + shared.login().refusal()
                : channel + " is not joined yet";
    }

    private Optional<Shard> shardOf(String channel) {
        return shards.stream()
                .filter(shard -> shard.channels().contains(channel))
                .findFirst();
    }

    private static boolean isFull(Shard shard) {
        return shard.channels().size() >= Shard.MOST_CHANNELS;
    }
}
