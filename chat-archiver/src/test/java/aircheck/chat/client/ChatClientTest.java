package aircheck.chat.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import aircheck.chat.message.Room;
import aircheck.model.InvalidInputException;
import aircheck.model.chat.ChatText;
import aircheck.simulator.SettableClock;
import aircheck.simulator.chat.SimulatedChat;
import aircheck.simulator.show.Tool;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChatClientTest {
    private static final ChatConfig.Login LOGIN = new ChatConfig.Login("crew", "secret");

    /** The clock stands still unless a test moves it, so every limit is exact. */
    private final SettableClock clock = new SettableClock(Instant.parse("2026-01-01T12:00:00Z"));

    private final List<String> heard = new CopyOnWriteArrayList<>();
    private final Set<String> receivers = ConcurrentHashMap.newKeySet();
    private final AtomicInteger odd = new AtomicInteger();
    private SimulatedChat server;
    private ChatClient client;

    @BeforeEach
    void start() throws IOException {
        server = new SimulatedChat();
        server.acceptToken(LOGIN.token());
    }

    @AfterEach
    void stop() throws IOException {
        client.close();
        server.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"irc", "ws"})
    void hearsAChannelAnonymouslyFromAfterItsGreetingAndPastOddLines(String scheme) throws Exception {
        connect(server.url(scheme), null, SSLContext.getDefault(), "show");
        awaitListeners(1);
        server.send(
                "show",
                said("one"),
                "x".repeat(100_000),
                "@only=tags",
                "PING :tmi.twitch.tv",
                "@slow=30 :tmi ROOMSTATE #show",
                said("two"));
        await().untilAsserted(() -> assertThat(heard).containsExactly("PRIVMSG one", "ROOMSTATE ", "PRIVMSG two"));
        assertThat(odd).hasValue(2);
        await().untilAsserted(() -> assertThat(server.received())
                .contains("PONG :tmi.twitch.tv")
                .noneMatch(line -> line.startsWith("PASS")));
        assertThat(channel().room()).isEqualTo(new Room("7", false, false, false, 30, null));
        assertThat(receivers).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "ircs, ip:127.0.0.1, joined",
        "wss, ip:127.0.0.1, joined",
        "ircs, dns:other.test, failing",
        "wss, dns:other.test, failing"
    })
    void tlsNeedsACertificateForTheHost(String scheme, String name, String state, @TempDir Path folder)
            throws Exception {
        SSLContext tls = selfSigned(folder.resolve("keys.p12"), name);
        server.close();
        server = new SimulatedChat(tls.getServerSocketFactory());
        connect(server.url(scheme), null, tls, "show");
        await().untilAsserted(() -> assertThat(channel().state()).isEqualTo(state));
        assertThat(server.received().isEmpty()).isEqualTo(state.equals("failing"));
    }

    @Test
    void afterReconnectTheNewConnectionIsJoinedBeforeTheOldGoes() throws Exception {
        connect(null, "show");
        awaitListeners(1);
        server.send("show", ":tmi.twitch.tv RECONNECT");
        awaitListeners(2);
        server.send("show", said("both"));
        await().untilAsserted(() -> assertThat(heard).containsExactly("PRIVMSG both", "PRIVMSG both"));
        passTimeUntil(() -> server.listeners("show") == 1);
        assertThat(receivers).hasSize(2);
    }

    @Test
    void aDroppedSocketIsReplacedThoughReconnectsAreRefused() throws Exception {
        connect(null, "show");
        awaitListeners(1);
        server.refuse(4);
        server.dropAll();
        await().untilAsserted(() -> assertThat(channel().state()).isEqualTo("failing"));
        passTimeUntil(() -> server.listeners("show") == 1);
        server.send("show", said("back"));
        await().untilAsserted(() -> assertThat(heard).containsExactly("PRIVMSG back"));
    }

    @Test
    void itsOwnPingKeepsAQuietLinkAndFindsADeadOne() throws Exception {
        connect(null, "show");
        awaitListeners(1);
        passTimeUntil(() -> Collections.frequency(server.received(), "PING :aircheck") >= 3);
        assertThat(receivers).hasSize(1);
        server.freezeAll();
        passTimeUntil(() -> receivers.size() == 2);
    }

    @Test
    void manyChannelsShareConnectionsWithinTheJoinLimit() throws Exception {
        connect(null, IntStream.range(0, 100).mapToObj(i -> "c" + i).toArray(String[]::new));
        for (int joined = 20; joined <= 100; joined += 20) {
            int expected = joined;
            await().until(() -> joins() >= expected
                    && client.status().channels().stream()
                                    .filter(channel -> channel.state().equals("joined"))
                                    .count()
                            >= expected);
            assertThat(joins()).isEqualTo(expected);
            clock.set(clock.instant().plusSeconds(11));
        }
        assertThat(server.loads()).containsExactlyInAnyOrder(90, 10);
        client.setChannels(Set.of("c1"));
        await().untilAsserted(() -> assertThat(server.loads()).containsExactly(1));
    }

    @Test
    void aSuspendedOrMissingChannelSaysWhy() throws Exception {
        server.answerJoin(
                "banned",
                "@msg-id=msg_channel_suspended :tmi.twitch.tv NOTICE #banned :This channel has been suspended.");
        server.answerJoin("missing", "");
        connect(null, "banned", "missing");
        passTimeUntil(() -> client.status().channels().stream()
                .allMatch(channel -> channel.state().equals("failing")));
        assertThat(client.status().channels())
                .map(ChatStatus.Channel::reason)
                .containsExactly(
                        "This channel has been suspended. (msg_channel_suspended)",
                        "Twitch does not answer the join; the channel may not exist");
    }

    @Test
    void aRefusedLoginShowsWhileChatIsHeardAnonymouslyAndIsTriedAgain() throws Exception {
        server.acceptToken("another");
        connect(LOGIN, "show");
        awaitListeners(1);
        assertThat(client.status().loginRefusal()).isEqualTo("Login authentication failed");
        assertThatThrownBy(() -> say("hello")).hasMessageContaining("refuses the login");
        server.acceptToken(LOGIN.token());
        clock.set(clock.instant().plus(ChatConfig.Pace.TWITCH.loginRetry()));
        await().untilAsserted(() -> assertThat(client.status().loginRefusal()).isNull());
    }

    @Test
    void saysMessagesWithinTheLimitsAndNeverACommand() throws Exception {
        connect(LOGIN, "show");
        awaitListeners(1);
        client.say("show", new ChatText("waves\r\nPART #show\u0001", true));
        for (int i = 1; i < 20; i++) {
            say("hello");
        }
        assertThat(catchThrowable(() -> say("one too many")))
                .isInstanceOfSatisfying(
                        CannotSayException.class,
                        refused -> assertThat(refused.retryAfter()).hasSeconds(31));
        await().untilAsserted(() -> assertThat(server.received())
                .filteredOn(line -> line.startsWith("PRIVMSG"))
                .hasSize(20)
                .contains("PRIVMSG #show :\u0001ACTION waves PART #show\u0001"));

        server.send("show", "@slow=120 :tmi ROOMSTATE #show");
        await().until(() -> channel().room().slowSeconds() == 120);
        assertThatThrownBy(() -> say("hello")).hasMessageContaining("slow mode");
        server.send("show", "@badges=moderator/1 :tmi USERSTATE #show");
        await().until(() -> channel().user().hasPrivileges());
        say("a moderator may");
        assertThatThrownBy(() -> say("x".repeat(501))).isInstanceOf(InvalidInputException.class);
    }

    private void say(String text) throws CannotSayException {
        client.say("show", new ChatText(text, false));
    }

    private long joins() {
        return server.received().stream()
                .filter(line -> line.startsWith("JOIN"))
                .count();
    }

    private ChatStatus.Channel channel() {
        return client.status().channels().get(0);
    }

    private void awaitListeners(int count) {
        await().until(() -> server.listeners("show") == count && receivers.size() == count);
    }

    private void passTimeUntil(Callable<Boolean> condition) {
        await().atMost(Duration.ofSeconds(30))
                .pollInterval(Duration.ofMillis(50))
                .until(() -> {
                    clock.set(clock.instant().plusMillis(500));
                    return condition.call();
                });
    }

    private static String said(String text) {
        return ":ann!ann@ann PRIVMSG #show :" + text;
    }

    private void connect(ChatConfig.Login login, String... channels) throws GeneralSecurityException {
        connect(server.url("irc"), login, SSLContext.getDefault(), channels);
    }

    private void connect(URI address, ChatConfig.Login login, SSLContext tls, String... channels) {
        client = new ChatClient(
                new ChatConfig(address, login, "node", tls, ChatConfig.Pace.TWITCH, clock), new ChatListener() {
                    @Override
                    public Ear joined(String receiver, String channel) {
                        receivers.add(receiver);
                        return (line, message) -> heard.add(line.command() + " " + line.param(1));
                    }

                    @Override
                    public void odd() {
                        odd.incrementAndGet();
                    }
                });
        client.setChannels(new LinkedHashSet<>(List.of(channels)));
    }

    /** A context that both presents and trusts a new certificate for one name. */
    private static SSLContext selfSigned(Path file, String name) throws IOException, GeneralSecurityException {
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        Tool.run(List.of(
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-ext",
                "san=" + name,
                "-keystore",
                file.toString(),
                "-storepass",
                "password"));
        KeyStore store = KeyStore.getInstance(file.toFile(), "password".toCharArray());
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(store, "password".toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }
}
