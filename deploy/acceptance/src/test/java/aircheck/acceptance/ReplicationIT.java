package aircheck.acceptance;

import static aircheck.acceptance.RunningNode.patiently;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.archive.Archive;
import aircheck.archive.ChatFolder;
import aircheck.model.ContentHash;
import aircheck.model.Hour;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.simulator.chat.Audience;
import aircheck.simulator.peer.WubloaderNode;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Tool;
import aircheck.simulator.show.Viewing;
import aircheck.simulator.twitch.Fault;
import aircheck.simulator.twitch.LoopbackServer;
import aircheck.simulator.twitch.SimulatedTwitch;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Three nodes share one Kafka and record one show, each from a source of its own that can be cut off. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ReplicationIT {
    private static final Instant START = Instant.parse("2026-01-01T11:59:50Z");
    private static final StreamId STREAM = new StreamId("show", "source");

    private final List<SimulatedTwitch> sources = new ArrayList<>();
    private final List<RunningNode> nodes = new ArrayList<>();
    private Path folder;

    @BeforeAll
    void start(@TempDir Path scratch) throws Exception {
        folder = scratch;
        String kafka = Integer.toString(RunningNode.freePort());
        for (String name : List.of("a", "b", "c")) {
            sources.add(new SimulatedTwitch());
            nodes.add(RunningNode.up(
                    folder.resolve(name),
                    sources.get(nodes.size()),
                    "show!",
                    "--node",
                    name,
                    "--database",
                    "postgresql://127.0.0.1:" + RunningNode.freePort(),
                    nodes.isEmpty() ? "--kafka-port" : "--kafka",
                    nodes.isEmpty() ? kafka : "127.0.0.1:" + kafka));
        }
        // One list for all, with each node in it; but the third hears of the first through its API.
        String everyone = IntStream.range(0, 3)
                .mapToObj(i -> "n" + i + " " + nodes.get(i).url(""))
                .collect(joining("\n"));
        for (RunningNode node : nodes) {
            patiently().until(() -> node.get("/api/peers").statusCode() == 200);
            Files.writeString(
                    node.data.resolve("peers.txt"),
                    node == nodes.get(2) ? everyone.substring(everyone.indexOf('\n')) : everyone);
        }
        RunningNode third = nodes.get(2);
        assertThat(third.send(
                                "POST",
                                "/api/peers",
                                third.token(),
                                "{\"name\":\"n0\",\"url\":\"" + nodes.get(0).url("") + "\"}")
                        .statusCode())
                .isEqualTo(201);
        third.child("backfiller").destroyForcibly();
        for (RunningNode node : nodes) {
            patiently()
                    .untilAsserted(() -> assertThat(node.json("/api/peers").findValuesAsText("state"))
                            .containsExactlyInAnyOrder("self", "synced", "synced"));
        }
    }

    @AfterAll
    void stop() throws IOException {
        nodes.forEach(node -> node.supervisor().destroy());
        for (int i = 0; i < nodes.size(); i++) {
            nodes.get(i).close();
            sources.get(i).close();
        }
    }

    @Test
    void allEndWithTheSameFootageAndChatThroughOutagesAndDamage() throws Exception {
        Reel reel = new Show().film(24);
        sources.forEach(source -> source.channel("show").begin(START, new byte[0]));
        patiently()
                .until(() -> sources.stream().allMatch(source -> source.chat().listeners("show") == 1));
        broadcast(reel, 0, 3, Set.of(0));
        awaitFootage(3);

        String kafka = Long.toString(nodes.get(0).child("kafka").pid());
        Tool.run(List.of("sh", "-c", "kill -STOP " + kafka));
        try {
            broadcast(reel, 3, 6, Set.of(1));
            awaitFootage(6);
        } finally {
            Tool.run(List.of("sh", "-c", "kill -CONT " + kafka));
        }
        Archive damaged = nodes.get(1).archive();
        Segment victim = damaged.segments(STREAM, Hour.of(START)).get(1);
        Files.write(damaged.file(victim), new byte[] {1, 2, 3}, StandardOpenOption.WRITE);
        broadcast(reel, 6, 9, Set.of(2));
        broadcast(reel, 9, 12, Set.of(0, 2));
        awaitFootage(12);
        patiently()
                .untilAsserted(() -> assertThat(ContentHash.of(Files.readAllBytes(damaged.file(victim))))
                        .isEqualTo(victim.hash()));
        assertThat(damaged.root().resolve(".damaged").resolve(victim.path())).exists();

        patiently().untilAsserted(() -> {
            assertThat(nodes)
                    .allMatch(node ->
                            new ChatFolder(node.archive(), "show").journals().isEmpty());
            assertThat(nodes.stream()
                            .map(node -> node.archive().filesUnder("dir", "show"))
                            .distinct())
                    .singleElement()
                    .satisfies(files -> assertThat(files).hasSize(12 + 2));
        });
        String range = "start=" + START.plusMillis(500) + "&end=" + START.plusMillis(23_500);
        for (RunningNode node : nodes) {
            assertThat(node.json("/show/chat.json?" + range).findValuesAsText("command"))
                    .hasSize(12);
            assertThat(Viewing.of(node.download("/cut/show/source.ts?" + range, folder.resolve("cut.ts")))
                            .faults(30, "0.5-23.5", true))
                    .isEmpty();
            assertThat(node.json("/api/coverage/show/source")
                            .path("covered_seconds")
                            .asDouble())
                    .isEqualTo(24);
        }
        RunningNode first = nodes.get(0);
        patiently()
                .untilAsserted(() -> assertThat(first.json("/extras/emotes"))
                        .isNotEmpty()
                        .isEqualTo(nodes.get(2).json("/extras/emotes")));
        patiently()
                .untilAsserted(() -> assertThat(first.get("/segments/coverage-maps/show_source_coverage.html")
                                .body())
                        .contains("show_source_coverage.png", "full: 0:00:24"));
        String metrics = first.get("/metrics/backfiller").body();
        assertThat(metrics)
                .contains(
                        "aircheck_coverage_holes{channel=\"show\",quality=\"source\"}",
                        "aircheck_peer_lag_seconds{peer=\"n1\"}",
                        "aircheck_peer_failures_total{peer=\"n2\"}");
    }

    @Test
    void aTombstoneReachesEveryNodeAndCoverageShowsTheHole() throws Exception {
        StreamId stream = new StreamId("buried", "source");
        List<Segment> segments = new Show().film(6).storeIn(nodes.get(0).archive(), stream, START);
        patiently()
                .until(() -> nodes.stream().allMatch(node -> segments.stream().allMatch(node.archive()::holds)));
        RunningNode second = nodes.get(1);
        String body = "{\"channel\":\"buried\",\"start\":\"" + START.plusSeconds(3) + "\",\"end\":\""
                + START.plusSeconds(4) + "\"";
        assertThat(second.send("POST", "/api/tombstones", null, body + "}").statusCode())
                .isEqualTo(401);
        assertThat(second.send("POST", "/api/tombstones", second.token(), body + ",\"dry_run\":true}")
                        .body())
                .contains(segments.get(1).path());
        assertThat(second.archive().holds(segments.get(1))).isTrue();
        second.send("POST", "/api/tombstones", second.token(), body + "}");
        patiently().until(() -> nodes.stream().noneMatch(node -> node.archive().holds(segments.get(1))));
        patiently()
                .untilAsserted(
                        () -> assertThat(nodes.get(2)
                                        .json("/api/coverage/buried/source")
                                        .get("holes"))
                                .hasToString(
                                        "[{\"start\":\"2026-01-01T11:59:52.000Z\",\"end\":\"2026-01-01T11:59:54.000Z\",\"seconds\":2.0,\"kind\":\"missing\",\"peers\":[]}]"));
    }

    @Test
    void coverageNamesAPeerThatListsWhatIsMissing() throws Exception {
        RunningNode node = nodes.get(0);
        try (WubloaderNode old = new WubloaderNode(new Archive(folder.resolve("wubloader")))) {
            old.archive()
                    .store(
                            new StreamId("offered", "source"),
                            START,
                            Duration.ofSeconds(2),
                            SegmentType.FULL,
                            new byte[1]);
            old.server().route("/segments/", exchange -> LoopbackServer.reply(exchange, 503, ""));
            node.send(
                    "POST",
                    "/api/peers",
                    node.token(),
                    "{\"name\":\"old\",\"url\":\"" + old.server().url("") + "\"}");
            patiently()
                    .untilAsserted(() -> assertThat(node.json("/api/coverage/offered/source?start=" + START + "&end="
                                            + START.plusSeconds(9))
                                    .at("/holes/0/peers"))
                            .hasToString("[\"old\"]"));
            assertThat(node.send("DELETE", "/api/peers/old", node.token(), null).statusCode())
                    .isEqualTo(204);
            assertThat(node.send("DELETE", "/api/peers/n1", node.token(), null).statusCode())
                    .isEqualTo(409);
        }
    }

    @Test
    void retentionIsOffAndItsDryRunSparesPins() throws Exception {
        RunningNode node = nodes.get(0);
        node.archive()
                .store(
                        new StreamId("aged", "source"),
                        START.minusSeconds(86_400),
                        Duration.ofSeconds(2),
                        SegmentType.FULL,
                        new byte[1]);
        assertThat(node.get("/api/retention").body()).isEqualTo("{\"mode\":\"off\",\"bytes\":0,\"removals\":[]}");
        assertThat(node.get("/api/retention?keep_for=1h").body()).contains("aged");
        HttpResponse<String> pin = node.send(
                "POST",
                "/api/pins",
                node.token(),
                "{\"channel\":\"aged\",\"start\":\"2025-12-31\",\"end\":\"2026-01-01\"}");
        assertThat(pin.statusCode()).isEqualTo(201);
        assertThat(node.get("/api/retention?keep_for=1h").body()).doesNotContain("aged");
        assertThat(node.get("/api/retention?keep_free=lots").statusCode()).isEqualTo(400);
    }

    /** A node that is cut off gets errors for the video, and hears none of the chat. */
    private void broadcast(Reel reel, int from, int to, Set<Integer> cutOff) {
        for (int i = from; i < to; i++) {
            for (int node = 0; node < 3; node++) {
                SimulatedTwitch source = sources.get(node);
                source.channel("show")
                        .publish(
                                reel.clips().get(i),
                                Collections.nCopies(cutOff.contains(node) ? 1000 : 0, Fault.SERVER_ERROR)
                                        .toArray(Fault[]::new));
                if (!cutOff.contains(node)) {
                    source.chat().send("show", new Audience("show", 9).message(i, START.plusSeconds(2L * i + 1)));
                }
            }
        }
    }

    private void awaitFootage(int segments) {
        for (RunningNode node : nodes) {
            patiently()
                    .untilAsserted(() -> assertThat(node.archive().filesUnder("dir", "show/source"))
                            .as(node.log())
                            .hasSize(segments));
        }
    }
}
