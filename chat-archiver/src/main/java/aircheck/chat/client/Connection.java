package aircheck.chat.client;

import static java.util.Objects.requireNonNullElse;

import aircheck.chat.message.Message;
import aircheck.model.chat.IrcLine;
import java.io.IOException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One link to the server, from its login to its end. Its own thread reads; {@link Shard} does all else. */
final class Connection {
    private static final Logger LOG = Logger.getLogger(Connection.class);

    private final ChatConfig config;
    private final ChatConfig.@Nullable Login login;
    private final Rooms rooms;
    private final ChatListener listener;
    private final Transport transport;
    private final String receiver;
    private final Thread reader;
    private final Map<String, Instant> asked = new ConcurrentHashMap<>();
    private final Map<String, ChatListener.Ear> ears = new ConcurrentHashMap<>();
    private final AtomicReference<@Nullable String> ending = new AtomicReference<>();
    private volatile Instant lastHeard;
    private volatile boolean pinged;
    private volatile boolean welcomed;
    private volatile boolean askedToMove;
    private volatile @Nullable String refusal;

    Connection(ChatConfig config, ChatConfig.@Nullable Login login, Rooms rooms, ChatListener listener) {
        this.config = config;
        this.login = login;
        this.rooms = rooms;
        this.listener = listener;
        transport = Transport.of(config.server(), config.tls());
        receiver = config.node() + ":"
                + HexFormat.of().toHexDigits(UUID.randomUUID().getLeastSignificantBits(), 12);
        lastHeard = config.clock().instant();
        reader = new Thread(this::read, "chat-" + receiver);
        reader.setDaemon(true);
        reader.start();
    }

    boolean isWelcomed() {
        return welcomed;
    }

    boolean isLoggedIn() {
        return login != null;
    }

    boolean isAskedToMove() {
        return askedToMove;
    }

    /** Why it has ended; null while it lasts. */
    @Nullable
    String ending() {
        return ending.get();
    }

    /** Twitch's reason for refusing the login. */
    @Nullable
    String refusal() {
        return refusal;
    }

    Set<String> joined() {
        return ending() == null ? ears.keySet() : Set.of();
    }

    /** When it last asked to join a channel. */
    Optional<Instant> askedAt(String channel) {
        return Optional.ofNullable(asked.get(channel));
    }

    void join(String channel, Instant now) {
        asked.put(channel, now);
        send("JOIN #" + channel);
    }

    void leaveAllBut(Set<String> wanted) {
        for (String channel : Set.copyOf(asked.keySet())) {
            if (!wanted.contains(channel)) {
                asked.remove(channel);
                ears.remove(channel);
                send("PART #" + channel);
            }
        }
    }

    /** Returns whether the line went out. */
    boolean send(String line) {
        try {
            transport.send(line);
            return true;
        } catch (IOException broken) {
            // The reader may still have messages to read, and ends the connection when it has none.
            return false;
        }
    }

    /** Pings a silent link, and ends one that stays silent. */
    void watch(Instant now) {
        Duration silence = Duration.between(lastHeard, now);
        if (silence.compareTo(config.pace().quiet().multipliedBy(2)) > 0 && (pinged || !welcomed)) {
            end("the server stopped answering");
        } else if (silence.compareTo(config.pace().quiet()) > 0 && welcomed && !pinged) {
            pinged = true;
            // Counted from the ping, in case it was this process that stood still.
            lastHeard = now.minus(config.pace().quiet());
            send("PING :aircheck");
        }
    }

    void end(String why) {
        ending.compareAndSet(null, why);
        transport.close();
    }

    void awaitEnd() throws InterruptedException {
        reader.join(1000);
    }

    private void read() {
        try {
            transport.run(this::logIn, new LineSplitter(this::take, listener::odd));
            end("the server closed the connection");
        } catch (IOException | InterruptedException | RuntimeException failure) {
            end(
                    failure instanceof UnknownHostException
                            ? "the host is not known"
                            : requireNonNullElse(failure.getMessage(), "the connection failed"));
        }
    }

    private void logIn() {
        send("CAP REQ :twitch.tv/tags twitch.tv/commands twitch.tv/membership");
        if (login != null) {
            send("PASS oauth:" + login.token().replaceFirst("^oauth:", ""));
        }
        send("NICK "
                + (login != null
                        ? login.name()
                        : "justinfan" + ThreadLocalRandom.current().nextInt(10_000, 100_000)));
    }

    private void take(byte[] bytes) {
        lastHeard = config.clock().instant();
        pinged = false;
        String text = IrcLine.decode(bytes);
        try {
            IrcLine.parse(text).ifPresentOrElse(this::handle, () -> {
                if (!text.isBlank()) {
                    listener.odd();
                }
            });
        } catch (RuntimeException odd) {
            LOG.debug("Passed over a line", odd);
            listener.odd();
        }
    }

    private void handle(IrcLine line) {
        Message message = Message.of(line);
        String channel = line.channel();
        ChatListener.Ear ear = ears.get(channel);
        if (ear != null) {
            ear.hear(line, message);
        } else if (message instanceof Message.RoomState && asked.containsKey(channel)) {
            ears.put(channel, listener.joined(receiver, channel));
        } else if (message instanceof Message.Notice notice && !welcomed) {
            refusal = notice.text();
            end("the login was refused: " + notice.text());
        }
        rooms.note(channel, message, ears.containsKey(channel), lastHeard);
        switch (line.command()) {
            case "001" -> welcomed = true;
            case "PING" -> send("PONG :" + line.param(0));
            case "RECONNECT" -> askedToMove = true;
            default -> {}
        }
    }
}
