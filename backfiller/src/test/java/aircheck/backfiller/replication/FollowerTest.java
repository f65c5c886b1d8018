package aircheck.backfiller.replication;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import aircheck.archive.Archive;
import aircheck.archive.ChatFolder;
import aircheck.archive.Digests;
import aircheck.archive.SegmentIndex;
import aircheck.archive.Upkeep;
import aircheck.model.ContentHash;
import aircheck.model.Hour;
import aircheck.model.PeerSpec;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.chat.Batch;
import aircheck.model.chat.Minute;
import aircheck.simulator.peer.WubloaderNode;
import aircheck.simulator.twitch.LoopbackServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FollowerTest {
    private static final StreamId STREAM = new StreamId("show", "source");
    private static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");

    @TempDir
    Path folder;

    private final List<AutoCloseable> running = new ArrayList<>();
    private final List<String> arrived = new CopyOnWriteArrayList<>();
    private Archive ours;
    private Follower.Shared shared;
    private Duration grace = Duration.ZERO;

    @BeforeEach
    void open() {
        ours = new Archive(folder.resolve("node/archive"));
        take(
                new Scope(
                        Set.of(),
                        Set.of(),
                        List.of("emotes", "media"),
                        () -> new TimeRange(Instant.MIN, Instant.MAX),
                        (channel, hour) -> true),
                Duration.ofMillis(30));
    }

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable each : running) {
            each.close();
        }
    }

    @Test
    void copiesSegmentsChatTombstonesEmotesAndMediaFromWubloaderAndAnnouncesThem() throws IOException {
        WubloaderNode peer = peer("a");
        Segment kept = store(peer.archive(), 0, "kept");
        Segment buried = store(peer.archive(), 7200, "buried");
        Segment ourCopy = ours.store(
                STREAM,
                buried.start().plusNanos(500_000),
                buried.duration(),
                SegmentType.FULL,
                "buried".getBytes(UTF_8));
        Upkeep theirs = new Upkeep(peer.archive());
        theirs.tombstone(Segment.tombstoneName(buried.path()));
        Batch batch = batch(peer.archive(), "{}");
        String media = "media/link/" + ContentHash.of(new byte[1]) + ".png";
        theirs.put(media, new byte[1]);
        theirs.put("emotes/25/dark-1.0", new byte[2]);
        theirs.put("blogs/not-chosen.json", new byte[3]);
        Follower follower = follow(peer);
        await().untilAsserted(() ->
                assertThat(arrived).containsExactlyInAnyOrder(kept.path(), batch.path(), media, "emotes/25/dark-1.0"));
        assertThat(ours.fileNames(STREAM, buried.hour(), true))
                .containsExactly(Segment.tombstoneName(buried.fileName()), Segment.tombstoneName(ourCopy.fileName()));
        await().untilAsserted(() -> assertThat(follower.status())
                .extracting(PeerStatus::state, PeerStatus::kind, PeerStatus::failures)
                .containsExactly("synced", "wubloader", 0L));

        Segment later = store(peer.archive(), 7202, "later");
        await().until(() -> ours.holds(later));
    }

    @Test
    void aFlippedByteIsRefusedAndAnotherPeersGoodCopyIsTaken() throws IOException {
        WubloaderNode bad = peer("bad");
        Segment segment = store(bad.archive(), 0, "content");
        Files.writeString(bad.archive().file(segment), "cOntent");
        Follower first = follow(bad);
        await().untilAsserted(() -> assertThat(first.status().reason()).contains("does not match its hash"));
        assertThat(ours.channels()).isEmpty();
        WubloaderNode good = peer("good");
        store(good.archive(), 0, "content");
        follow(good);
        await().untilAsserted(() -> assertThat(ours.file(segment)).hasContent("content"));
        awaitSweeps(first);
        assertThat(bad.downloads()).hasSize(1);
    }

    @Test
    void aPeerThatSendsErrorPagesIsFailingAndLeavesNoEmote() throws IOException {
        WubloaderNode liar = peer("liar");
        new Upkeep(liar.archive()).put("emotes/25/dark-1.0", new byte[1]);
        liar.server().route("/segments/", exchange -> LoopbackServer.reply(exchange, 200, "<html>Log in</html>"));
        Follower follower = follow(liar);
        awaitSweeps(follower);
        assertThat(follower.status().state() + " " + follower.status().reason())
                .startsWith("failing")
                .contains("web page");
        assertThat(arrived).isEmpty();
    }

    @Test
    void theSameBytesWithinAMillisecondAreNotFetchedTwice() throws IOException {
        WubloaderNode peer = peer("a");
        store(ours, 0, "same");
        for (long micros : List.of(-900L, 1000L)) {
            peer.archive()
                    .store(
                            STREAM,
                            NOON.plusNanos(micros * 1000),
                            Duration.ofSeconds(2),
                            SegmentType.FULL,
                            "same".getBytes(UTF_8));
        }
        Segment further = peer.archive()
                .store(STREAM, NOON.plusMillis(400), Duration.ofSeconds(2), SegmentType.FULL, "same".getBytes(UTF_8));
        awaitSweeps(follow(peer));
        assertThat(peer.downloads()).containsExactly(further.path());
    }

    @Test
    void aBatchThatIsMergedAwayOnEitherSideIsNoErrorAndIsNotFetchedAgain() throws IOException {
        WubloaderNode peer = peer("a");
        Batch theirs = batch(peer.archive(), "theirs");
        Batch gone = batch(peer.archive(), "gone");
        peer.server().route("/segments/" + gone.path(), exchange -> {
            Files.deleteIfExists(peer.archive().root().resolve(gone.path()));
            LoopbackServer.reply(exchange, 404, "");
        });
        Follower follower = follow(peer);
        await().until(() -> arrived.contains(theirs.path()));
        batch(ours, "merged");
        Files.delete(ours.root().resolve(theirs.path()));
        awaitSweeps(follower);
        assertThat(peer.downloads()).containsExactly(theirs.path());
        assertThat(follower.status().failures()).isZero();
    }

    @Test
    void slowDeadAndLyingPeersHarmNothingAndHoldUpNoOther() throws IOException {
        WubloaderNode good = peer("good");
        List<String> honest = new ArrayList<>();
        WubloaderNode stalling = peer("stalling");
        WubloaderNode endless = peer("endless");
        for (int i = 0; i < 2; i++) {
            honest.add(store(good.archive(), 2 * i, "n" + i).path());
            store(stalling.archive(), 2 * i, "n" + i);
        }
        new Upkeep(endless.archive()).put("emotes/1/dark-1.0", new byte[1]);
        CountDownLatch stalled = new CountDownLatch(2);
        stalling.server().route("/segments/", exchange -> {
            stalled.countDown();
            LockSupport.park();
        });
        endless.server().route("/segments/", exchange -> LoopbackServer.replyEndlessly(exchange, new byte[1 << 16]));
        WubloaderNode climbing = peer("climbing");
        String names =
                "[\"..\", \"../escape\", \"/escape\", \"a/../../../escape\", \".hidden\", \"\", 7, null, \"00:00-2.0-full-../../escape.ts\"]";
        List.of("/files", "/extras/")
                .forEach(route ->
                        climbing.server().route(route, exchange -> LoopbackServer.reply(exchange, 200, names)));
        WubloaderNode babbling = peer("babbling");
        babbling.server()
                .route(
                        "/",
                        exchange -> LoopbackServer.replyEndlessly(
                                exchange, "[".repeat(1 << 16).getBytes(UTF_8)));
        babbling.server().route("/files", exchange -> LoopbackServer.reply(exchange, 200, "{not json"));
        WubloaderNode dead = peer("dead");
        dead.close();

        List<Follower> failing =
                Stream.of(endless, babbling, dead).map(this::follow).toList();
        Follower climber = follow(climbing);
        follow(stalling);
        await().until(() -> stalled.getCount() == 0);
        follow(good);
        await().atMost(Duration.ofSeconds(9))
                .untilAsserted(() -> assertThat(arrived).containsExactlyInAnyOrderElementsOf(honest));
        await().untilAsserted(() -> assertThat(failing)
                .allMatch(follower -> follower.status().state().equals("failing")));
        awaitSweeps(climber);
        assertThat(climbing.downloads()).isEmpty();
        assertThat(folder.resolve("node").toFile().list()).containsExactly("archive");
        assertThat(ours.channels()).containsExactly("show");
    }

    @Test
    void channelsQualitiesAWindowAndRetentionNarrowWhatIsTaken() throws IOException {
        take(
                new Scope(
                        Set.of("show"),
                        Set.of("source"),
                        List.of(),
                        () -> new TimeRange(NOON.plusSeconds(3), NOON.plusSeconds(9000)),
                        (channel, hour) -> !hour.equals(Hour.of(NOON).plus(1))),
                Duration.ofMillis(30));
        WubloaderNode peer = peer("a");
        for (int second : List.of(0, 3600, 9000)) {
            store(peer.archive(), second, "outside");
        }
        for (StreamId other : List.of(new StreamId("other", "source"), new StreamId("show", "480p"))) {
            peer.archive().store(other, NOON.plusSeconds(4), Duration.ofSeconds(2), SegmentType.FULL, new byte[1]);
        }
        List<String> inside = List.of(
                store(peer.archive(), 2, "edge").path(),
                store(peer.archive(), 7200, "inside").path());
        awaitSweeps(follow(peer));
        assertThat(peer.downloads()).containsExactlyInAnyOrderElementsOf(inside);
    }

    @Test
    void anEventIsFetchedOnlyFromThePeerThatItNamesAndNotIfOurDownloaderGetsThereFirst() throws IOException {
        take(shared.holdings().scope(), Duration.ofHours(1));
        WubloaderNode peer = peer("a");
        peer.server().put("/digests", "{\"version\":1,\"node\":\"alpha\",\"instance\":\"theirs\",\"streams\":{}}");
        Follower follower = follow(peer);
        await().until(() -> follower.status().state().equals("synced"));
        Segment heard = store(peer.archive(), 0, "heard");
        follower.hear("stranger", Wanted.of(store(peer.archive(), 2, "stranger's")));
        follower.hear("alpha", Wanted.of(heard));
        await().until(() -> ours.holds(heard));

        grace = Duration.ofSeconds(2);
        follower.hear("alpha", Wanted.of(store(peer.archive(), 4, "ours too")));
        store(ours, 4, "ours too");
        await().until(() -> follower.status().waiting() == 0);
        assertThat(peer.downloads()).containsExactly(heard.path());
    }

    @Test
    void aNodeSkipsItselfAndSendsItsTokenOnlyWhenAsked() throws IOException {
        WubloaderNode self = peer("self");
        List<String> tokens = new CopyOnWriteArrayList<>();
        self.server().route("/digests", exchange -> {
            String token = String.valueOf(exchange.getRequestHeaders().getFirst("Authorization"));
            tokens.add(token);
            LoopbackServer.reply(
                    exchange,
                    token.equals("null") ? 401 : 200,
                    "{\"version\":1,\"node\":\"x\",\"instance\":\"ours\",\"streams\":{}}");
        });
        new Upkeep(self.archive()).put("emotes/1/dark-1.0", new byte[1]);
        Follower follower = follow(self);
        await().until(() -> follower.status().sweeps() > 2);
        assertThat(follower.status().state()).isEqualTo("self");
        assertThat(tokens).startsWith("null", "Bearer crew", "Bearer crew");
        assertThat(self.downloads()).isEmpty();
    }

    @Test
    void theThrottleSpacesAllCallersByTheirBytes() {
        Throttle throttle = new Throttle(1000);
        long now = System.nanoTime() + 1_000_000_000L;
        assertThat(List.of(
                        throttle.reserve(500, now),
                        throttle.reserve(250, now),
                        throttle.reserve(100, now + 60_000_000_000L)))
                .containsExactly(500_000_000L, 750_000_000L, 100_000_000L);
    }

    private void take(Scope scope, Duration sweepEvery) {
        Clock clock = Clock.systemUTC();
        Holdings holdings = new Holdings(
                new SegmentIndex(ours, clock, 1000),
                new Digests(ours, clock),
                scope,
                Throttle.NONE,
                (file, size) -> arrived.add(file.path()),
                clock);
        shared =
                new Follower.Shared(holdings, "node", "ours", Optional.of("crew"), segment -> grace, sweepEvery, clock);
    }

    private WubloaderNode peer(String name) throws IOException {
        WubloaderNode peer = new WubloaderNode(new Archive(folder.resolve(name)));
        running.add(peer);
        return peer;
    }

    private Follower follow(WubloaderNode peer) {
        Follower follower =
                new Follower(PeerSpec.of("peer", null, peer.server().url("").toString()), shared);
        running.add(0, follower);
        return follower;
    }

    private static void awaitSweeps(Follower follower) {
        long enough = follower.status().sweeps() + 6;
        await().until(() ->
                follower.status().sweeps() > enough && follower.status().waiting() == 0);
    }

    private static Segment store(Archive archive, int second, String content) throws IOException {
        return archive.store(
                STREAM, NOON.plusSeconds(second), Duration.ofSeconds(2), SegmentType.FULL, content.getBytes(UTF_8));
    }

    private static Batch batch(Archive archive, String content) throws IOException {
        return new ChatFolder(archive, "show")
                .write(Minute.of(NOON), out -> out.write(content.getBytes(UTF_8)))
                .orElseThrow();
    }
}
