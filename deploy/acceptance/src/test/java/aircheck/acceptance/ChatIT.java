package aircheck.acceptance;

import static aircheck.acceptance.RunningNode.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import aircheck.archive.Archive;
import aircheck.archive.ChatFolder;
import aircheck.archive.DurableFiles;
import aircheck.archive.chat.ChatReader;
import aircheck.model.ContentHash;
import aircheck.model.TimeRange;
import aircheck.model.chat.Batch;
import aircheck.model.chat.ChatEntry;
import aircheck.model.chat.IrcLine;
import aircheck.simulator.chat.Audience;
import aircheck.simulator.chat.SimulatedChat;
import aircheck.simulator.show.Samples;
import aircheck.simulator.show.Tool;
import aircheck.simulator.twitch.SimulatedTwitch;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One node records chat from the stand-in, through its faults and a kill, and serves it back. */
class ChatIT {
    private static final Set<String> RECORDED = Set.of(
            "PRIVMSG",
            "USERNOTICE",
            "CLEARCHAT",
            "CLEARMSG",
            "NOTICE",
            "ROOMSTATE",
            "USERSTATE",
            "HOSTTARGET",
            "JOIN",
            "PART");
    private static final TimeRange EVER = new TimeRange(Instant.EPOCH, Instant.parse("2200-01-01T00:00:00Z"));

    @TempDir
    static Path folder;

    private static SimulatedTwitch twitch;
    private static SimulatedChat chat;
    private static RunningNode node;

    @BeforeAll
    static void start() throws IOException {
        twitch = new SimulatedTwitch();
        chat = twitch.chat();
        chat.acceptToken("hunter2");
        Map<String, String> environment = new HashMap<>(twitch.environment());
        environment.putAll(Map.of("AIRCHECK_CHAT_LOGIN", "crew", "AIRCHECK_CHAT_TOKEN", "oauth:hunter2"));
        node = new RunningNode(folder.resolve("data"), environment, "up", "real", "made", "live", "pair")
                .awaitStatus(200);
    }

    @AfterAll
    static void stop() throws IOException {
        node.close();
        twitch.close();
    }

    @Test
    void realChatSurvivesAReconnectADropAndAKillWholeAndOnce() throws Exception {
        Path sample = Samples.path("irc/twitch-chat.txt");
        assumeTrue(Files.exists(sample), "the sample data is not here");
        List<String> lines = Stream.of(Files.readString(sample).split("\n"))
                .filter(line -> !line.endsWith(" RECONNECT"))
                .map(line -> line.replaceFirst("^((?:@\\S+ )?:\\S+ [A-Z]+) #\\S+", "$1 #real"))
                .toList();
        replay("real", lines);
    }

    @Test
    void madeUpChatDoesToo() throws Exception {
        Audience audience = new Audience("made", 3);
        replay(
                "made",
                LongStream.range(17_672_688_000L, 17_672_692_000L)
                        .mapToObj(audience::during)
                        .flatMap(List::stream)
                        .toList());
    }

    @Test
    void whatArrivesIsServedAtOnceWithItsEmotesAndCanBeAnswered() throws Exception {
        awaitListeners("live", 1);
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        String range = "start=" + now.minusSeconds(10) + "&end=" + now.plusSeconds(10);
        chat.send(
                "live",
                "@id=1;emotes=25:2-6;tmi-sent-ts=" + now.toEpochMilli() + " :ann!ann@ann PRIVMSG #live :😂 Kappa",
                "@slow=90 :tmi ROOMSTATE #live");
        patiently()
                .untilAsserted(
                        () -> assertThat(node.json("/live/chat.json?" + range).findValuesAsText("command"))
                                .containsExactly("PRIVMSG", "ROOMSTATE"));
        assertThat(node.json("/live/chat/search?text=kappa&user=ann&" + range)
                        .at("/messages/0/params/1")
                        .asText())
                .isEqualTo("😂 Kappa");
        assertThat(node.json("/live/chat/activity?interval=10&" + range).get("counts"))
                .hasToString("[0,1]");
        assertThat(node.get("/live/chat.vtt?" + range).body())
                .startsWith("WEBVTT\n\n00:00:10.000 --> 00:00:14.000\nann: ");
        patiently()
                .untilAsserted(() ->
                        assertThat(node.json("/extras/emotes").toString()).contains("25/light-1.0", "25/dark-3.0"));
        assertThat(node.get("/none/chat.json?" + range).body()).isEqualTo("[]");
        for (String bad : List.of(
                "chat.json?start=2026-01-01&end=2026-01-02",
                "chat.srt?range=x",
                "chat/search?cursor=x&" + range,
                "chat/activity?interval=0&" + range)) {
            assertThat(node.get("/live/" + bad).statusCode()).as(bad).isEqualTo(400);
        }

        assertThat(node.json("/api/chat/live").at("/room/slow_seconds").asInt()).isEqualTo(90);
        String body = "{\"text\":\"/me waves\\r\\nPART #live\"}";
        assertThat(node.send("POST", "/api/chat/live/messages", null, body).statusCode())
                .isEqualTo(401);
        assertThat(node.send("POST", "/api/chat/live/messages", node.token(), body)
                        .statusCode())
                .isEqualTo(202);
        HttpResponse<String> tooSoon = node.send("POST", "/api/chat/live/messages", node.token(), body);
        assertThat(tooSoon.statusCode()).isEqualTo(429);
        assertThat(tooSoon.headers().firstValueAsLong("Retry-After").orElseThrow())
                .isBetween(1L, 90L);
        patiently()
                .untilAsserted(() ->
                        assertThat(chat.received()).contains("PRIVMSG #live :\u0001ACTION waves PART #live\u0001"));
        assertThat(node.get("/status").body() + node.log()).doesNotContain("hunter2");
    }

    @Test
    void aChannelThatIsAddedAtRunTimeGetsItsChatToo() throws Exception {
        assertThat(node.send("POST", "/api/channels", node.token(), "{\"channel\":\"added\"}")
                        .statusCode())
                .isEqualTo(201);
        awaitListeners("added", 1);
        node.send("DELETE", "/api/channels/added", node.token(), null);
        awaitListeners("added", 0);
    }

    @Test
    void twoNodesThatEachMissedSomethingEndWithIdenticalFiles() throws Exception {
        Path second = Files.createDirectories(folder.resolve("second/archive"));
        Audience audience = new Audience("pair", 5);
        Instant start = Instant.parse("2026-01-01T11:59:58Z");
        IntFunction<String> message = i -> audience.message(i, start.plusSeconds(i));
        String join = ":bo!bo@bo JOIN #pair";
        String nowhere = "127.0.0.1:" + RunningNode.freePort();
        try (SimulatedTwitch other = new SimulatedTwitch();
                RunningNode peer = RunningNode.up(
                        folder.resolve("second"),
                        other,
                        "pair",
                        "--kafka",
                        nowhere,
                        "--database",
                        "postgresql://" + nowhere)) {
            awaitListeners("pair", 1);
            patiently().until(() -> other.chat().listeners("pair") == 1);
            chat.send("pair", message.apply(0), join, message.apply(1), join, message.apply(3));
            other.chat().send("pair", message.apply(1), join, message.apply(2), message.apply(3));
            patiently().until(() -> read(peer.archive(), "pair").size() == 4);
        }
        ChatFolder ours = new ChatFolder(node.archive(), "pair");
        patiently()
                .until(() -> read(node.archive(), "pair").size() == 5
                        && ours.journals().isEmpty());
        Map<String, String> fromFirst = files(node.archive());
        Map<String, String> fromSecond = files(new Archive(second));
        copy(fromFirst, second);
        copy(fromSecond, node.archive().root());

        Tool merged = Tool.run(List.of(RunningNode.LAUNCHER, "merge-chat", "--archive", second.toString()));
        assertThat(merged.text()).as(merged.log()).contains("now: 2");
        patiently().untilAsserted(() -> assertThat(files(node.archive())).isEqualTo(files(new Archive(second))));
        assertThat(read(node.archive(), "pair"))
                .map(entry -> entry.json().get("command").asText())
                .containsExactlyInAnyOrder("PRIVMSG", "PRIVMSG", "PRIVMSG", "PRIVMSG", "JOIN", "JOIN");
    }

    private static void replay(String channel, List<String> lines) throws Exception {
        int part = lines.size() / 5;
        awaitListeners(channel, 1);
        sendUpTo(channel, lines, 0, part);

        chat.send(channel, ":tmi.twitch.tv RECONNECT");
        awaitListeners(channel, 2);
        sendUpTo(channel, lines, part, 2 * part);
        awaitListeners(channel, 1);

        chat.refuse(1);
        chat.dropAll();
        awaitListeners(channel, 1);
        sendUpTo(channel, lines, 2 * part, 3 * part);

        ProcessHandle archiver = node.child("chat-archiver");
        archiver.destroyForcibly();
        awaitListeners(channel, 0);
        awaitListeners(channel, 1);
        sendUpTo(channel, lines, 3 * part, lines.size());

        ProcessHandle restarted = node.child("chat-archiver");
        restarted.destroy();
        restarted.onExit().get();
        ChatFolder stored = new ChatFolder(node.archive(), channel);
        assertThat(stored.journals()).isEmpty();
        List<String> onDisk = new ArrayList<>();
        for (Batch batch : stored.hours().stream()
                .flatMap(hour -> stored.batches(hour).stream())
                .toList()) {
            assertThat(ContentHash.of(Files.readAllBytes(stored.file(batch).path())))
                    .isEqualTo(batch.hash());
            Files.readAllLines(stored.file(batch).path())
                    .forEach(line -> onDisk.add(
                            line.replaceAll("\"receivers\":\\{.*?},|\"time\":[^,]*,\"time_range\":[^,]*,", "")));
        }
        assertThat(onDisk.stream().sorted().toList()).isEqualTo(expected(channel, lines));
        node.awaitStatus(200);
        patiently()
                .untilAsserted(() -> assertThat(node.json("/api/chat").findValuesAsText("state"))
                        .containsOnly("joined"));
    }

    /** Sends a part of the lines, and waits until all up to its end can be read. */
    private static void sendUpTo(String channel, List<String> lines, int from, int to) {
        chat.send(channel, lines.subList(from, to).toArray(String[]::new));
        int count = expected(channel, lines.subList(0, to)).size();
        patiently()
                .untilAsserted(
                        () -> assertThat(read(node.archive(), channel).size()).isEqualTo(count));
    }

    /** Each line's entry without its times and receivers. A line with an id counts once, however often it came. */
    private static List<String> expected(String channel, List<String> lines) {
        Set<IrcLine> withId = new HashSet<>();
        return lines.stream()
                .flatMap(line -> IrcLine.parse(line).stream())
                .filter(line -> RECORDED.contains(line.command())
                        && line.channel().equals(channel)
                        && (line.tag("id").isEmpty() || withId.add(line)))
                .map(line -> ChatEntry.of(line, "", Instant.EPOCH, new TimeRange(Instant.EPOCH, Instant.EPOCH))
                        .toString()
                        .replace("\"receivers\":{\"\":0.0},", "")
                        .replace("\"time\":0.0,\"time_range\":0,", ""))
                .sorted()
                .toList();
    }

    private static List<ChatEntry> read(Archive archive, String channel) throws IOException {
        List<ChatEntry> entries = new ArrayList<>();
        new ChatReader(archive).read(channel, EVER, entries::add);
        return entries;
    }

    private static Map<String, String> files(Archive archive) throws IOException {
        Map<String, String> files = new TreeMap<>();
        for (String path : archive.filesUnder("dir", "pair")) {
            files.put(
                    "pair/" + path,
                    Files.readString(archive.root().resolve("pair").resolve(path)));
        }
        return files;
    }

    private static void copy(Map<String, String> files, Path root) throws IOException {
        for (Map.Entry<String, String> file : files.entrySet()) {
            DurableFiles.replace(root.resolve(file.getKey()), file.getValue().getBytes(UTF_8));
        }
    }

    private static void awaitListeners(String channel, int count) {
        patiently().pollInterval(Duration.ofMillis(20)).until(() -> chat.listeners(channel) == count);
    }
}
