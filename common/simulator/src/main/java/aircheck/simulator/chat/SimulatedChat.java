package aircheck.simulator.chat;

import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.model.chat.IrcLine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ServerSocketFactory;

/** Twitch's chat server. It greets and answers as Twitch does; its owner says everything else. */
public final class SimulatedChat implements AutoCloseable {
    private static final int MOST_REMEMBERED = 10_000;

    private static final class Client {
        private final Wire wire;
        private final Set<String> channels = ConcurrentHashMap.newKeySet();
        private String password = "";
        private String nick = "";
        private volatile boolean frozen;

        Client(Wire wire) {
            this.wire = wire;
        }

        void write(byte[] bytes) {
            try {
                if (!frozen) {
                    wire.write(bytes);
                }
            } catch (IOException gone) {
                wire.close();
            }
        }

        void say(String... lines) {
            write((String.join("\r\n", lines) + "\r\n").getBytes(UTF_8));
        }
    }

    private final ServerSocket server;
    private final List<Client> clients = new CopyOnWriteArrayList<>();
    private final Deque<String> received = new LinkedBlockingDeque<>(MOST_REMEMBERED);
    private final AtomicInteger refusals = new AtomicInteger();
    private final Map<String, String> joinAnswers = new ConcurrentHashMap<>();
    private volatile String token = "";

    public SimulatedChat() throws IOException {
        this(ServerSocketFactory.getDefault());
    }

    public SimulatedChat(ServerSocketFactory sockets) throws IOException {
        server = sockets.createServerSocket(0, 50, InetAddress.getLoopbackAddress());
        background(this::accept);
    }

    public URI url(String scheme) {
        return URI.create(scheme + "://127.0.0.1:" + server.getLocalPort());
    }

    /** Sends lines, in one write, to everyone in a channel. */
    public void send(String channel, String... lines) {
        sendBytes(channel, (String.join("\r\n", lines) + "\r\n").getBytes(UTF_8));
    }

    public void sendBytes(String channel, byte[] bytes) {
        clients.stream().filter(client -> client.channels.contains(channel)).forEach(client -> client.write(bytes));
    }

    /** How many working connections are in a channel. */
    public long listeners(String channel) {
        return clients.stream()
                .filter(client -> !client.frozen && client.channels.contains(channel))
                .count();
    }

    /** How many channels each connection is in. */
    public List<Integer> loads() {
        return clients.stream().map(client -> client.channels.size()).toList();
    }

    /** The lines that clients have sent. */
    public List<String> received() {
        return List.copyOf(received);
    }

    public void acceptToken(String oauthToken) {
        token = oauthToken;
    }

    /** Answers a JOIN with this line alone; with nothing if it is empty, as for a channel that does not exist. */
    public void answerJoin(String channel, String line) {
        joinAnswers.put(channel, line);
    }

    /** Closes this many new connections at once. */
    public void refuse(int connections) {
        refusals.set(connections);
    }

    public void dropAll() {
        List<Client> dropped = List.copyOf(clients);
        clients.removeAll(dropped);
        dropped.forEach(client -> client.wire.close());
    }

    /** The present connections stay open, and nothing more comes through them. */
    public void freezeAll() {
        clients.forEach(client -> client.frozen = true);
    }

    @Override
    public void close() throws IOException {
        server.close();
        dropAll();
    }

    private void accept() {
        try {
            while (!server.isClosed()) {
                Client client = new Client(new Wire(server.accept()));
                if (refusals.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
                    client.wire.close();
                } else {
                    clients.add(client);
                    background(() -> serve(client));
                }
            }
        } catch (IOException closed) {
            // The server is done.
        }
    }

    private void serve(Client client) {
        try {
            while (!server.isClosed()) {
                String line = client.wire.read();
                received.offerLast(line);
                IrcLine.parse(line).ifPresent(parsed -> answer(client, parsed));
            }
        } catch (IOException gone) {
            client.wire.close();
        } finally {
            clients.remove(client);
        }
    }

    private void answer(Client client, IrcLine line) {
        switch (line.command()) {
            case "CAP" -> client.say(":tmi.twitch.tv CAP * ACK :" + line.param(1));
            case "PASS" -> client.password = line.param(0);
            case "NICK" -> logIn(client, line.param(0));
            case "JOIN" -> join(client, line.channel());
            case "PART" -> client.channels.remove(line.channel());
            case "PING" -> client.say(":tmi.twitch.tv PONG tmi.twitch.tv :" + line.param(0));
            default -> {}
        }
    }

    private void logIn(Client client, String nick) {
        client.nick = nick;
        if (nick.startsWith("justinfan")) {
            client.say(":tmi.twitch.tv 001 " + nick + " :Welcome, GLHF!");
        } else if (client.password.equals("oauth:" + token)) {
            client.say(
                    ":tmi.twitch.tv 001 " + nick + " :Welcome, GLHF!",
                    "@badges=;color=#0000FF;display-name=" + nick + ";user-id=1 :tmi.twitch.tv GLOBALUSERSTATE");
        } else {
            client.say(":tmi.twitch.tv NOTICE * :Login authentication failed");
            client.wire.close();
        }
    }

    private void join(Client client, String channel) {
        String answer = joinAnswers.get(channel);
        if (answer != null) {
            client.say(answer);
            return;
        }
        String nick = client.nick;
        // Under the wire's lock, so that whoever sees the listener cannot write to it before its greeting.
        synchronized (client.wire) {
            client.channels.add(channel);
            client.say(
                    ":" + nick + "!" + nick + "@" + nick + ".tmi.twitch.tv JOIN #" + channel,
                    ":" + nick + ".tmi.twitch.tv 366 " + nick + " #" + channel + " :End of /NAMES list",
                    nick.startsWith("justinfan")
                            ? ""
                            : "@badges=;display-name=" + nick + ";mod=0 :tmi.twitch.tv USERSTATE #" + channel,
                    "@emote-only=0;followers-only=-1;r9k=0;room-id=7;slow=0;subs-only=0 :tmi.twitch.tv ROOMSTATE #"
                            + channel);
        }
    }

    private static void background(Runnable task) {
        Thread thread = new Thread(task, "simulated-chat");
        thread.setDaemon(true);
        thread.start();
    }
}
