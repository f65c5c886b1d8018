package aircheck.downloader.recording;

import static aircheck.downloader.recording.Bench.clip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import aircheck.downloader.recording.RecordingStatus.State;
import aircheck.downloader.source.TwitchSettings;
import aircheck.downloader.source.TwitchSource;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.simulator.twitch.Broadcast;
import aircheck.simulator.twitch.Fault;
import aircheck.simulator.twitch.SimulatedTwitch;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TwitchRecordingTest {
    private record Settings(URI gqlUrl, URI usherUrl, Optional<String> oauthToken, String codecs, Duration renewAfter)
            implements TwitchSettings {}

    private SimulatedTwitch twitch;
    private Broadcast show;
    private Bench bench;

    @BeforeEach
    void goLive(@TempDir Path folder) throws IOException {
        twitch = new SimulatedTwitch();
        show = twitch.channel("show").begin(Bench.START, new byte[0]);
        show.publish(clip("a"));
        bench = new Bench(folder);
    }

    @AfterEach
    void stop() throws IOException {
        bench.close();
        twitch.close();
    }

    @ParameterizedTest
    @CsvSource({"1, source", "2, source", "1, 160p30", "2, 160p30"})
    void recordsAQualityThroughEitherUsher(int version, String quality) {
        twitch.answerOnlyUsherVersion(version);
        bench.stream = new StreamId("show", quality);
        record();
        show.publish(clip("b"));
        show.publish(clip("c"));
        bench.awaitStored("a", "b", "c");
        bench.awaitState(State.LIVE, "");
        assertThat(bench.segments())
                .map(Segment::start)
                .containsExactly(Bench.START, Bench.START.plusSeconds(2), Bench.START.plusSeconds(4));
        await().untilAsserted(() -> assertThat(bench.announced).containsExactlyInAnyOrderElementsOf(bench.segments()));
    }

    @Test
    void spellsTheQueryOutWhenItsHashIsUnknown() {
        twitch.forgetQueryHash();
        record();
        bench.awaitStored("a");
    }

    @Test
    void sendsTheOauthTokenAndSaysWhenItIsRefused() {
        twitch.requireOauth("right");
        record(Optional.of("wrong"), Duration.ofHours(20));
        bench.awaitState(State.FAILING, "The token is invalid.; check AIRCHECK_TWITCH_OAUTH_TOKEN");
        record(Optional.of("right"), Duration.ofHours(20));
        bench.awaitStored("a");
    }

    @Test
    void aSegmentThatIsCutOffIsPartialUntilARetryReplacesIt() {
        show.publish(clip("b"), Fault.CUT_OFF, Fault.SERVER_ERROR, Fault.NOT_FOUND, Fault.EMPTY);
        record();
        bench.awaitStored("a", "b");
        assertThat(bench.announced)
                .filteredOn(segment -> segment.start().isAfter(Bench.START))
                .map(Segment::type)
                .containsExactly(SegmentType.PARTIAL, SegmentType.FULL);
    }

    @Test
    void aSegmentThatNeverComesWholeStaysPartial() {
        show.publish(clip("b"), Collections.nCopies(100, Fault.CUT_OFF).toArray(Fault[]::new));
        record();
        bench.awaitStored("a", "b partial");
        bench.awaitState(State.FAILING, "broke off");
    }

    @Test
    void aStalledRequestIsRacedByASecond() {
        show.publish(clip("b"), Fault.STALL);
        record();
        bench.awaitStored("a", "b");
        assertThat(bench.announced)
                .as("the stalled request never got to time out")
                .allMatch(segment -> segment.type() == SegmentType.FULL);
    }

    @Test
    void anEndlessSegmentIsDroppedAndTheNextIsKept() {
        show.publish(clip("endless"), Fault.ENDLESS, Fault.ENDLESS);
        show.publish(clip("c"));
        record();
        await().atMost(Duration.ofSeconds(30)).until(() -> bench.lost.get() == 1);
        bench.awaitStored("a", "c");
        assertThat(bench.archive
                        .file(bench.segments().get(0))
                        .getParent()
                        .toFile()
                        .list())
                .hasSize(1);
    }

    @Test
    void whatIsEmptyOrHasAJumpedDateIsSuspect() {
        show.publish(clip("b"), Collections.nCopies(100, Fault.EMPTY).toArray(Fault[]::new));
        show.jumpDate(Duration.ofSeconds(5));
        show.publish(clip("c"));
        show.publish(clip("d"));
        record();
        bench.awaitStored("a", " suspect", "c suspect", "d");
    }

    @Test
    void whatTakesTooLongIsSuspect() {
        RecorderTimings quick = Bench.QUICK;
        bench.timings = new RecorderTimings(
                quick.offline(),
                quick.importantOffline(),
                quick.longestReload(),
                quick.firstRetry(),
                quick.soundTimeout(),
                Duration.ZERO);
        record();
        bench.awaitStored("a suspect");
    }

    @Test
    void aDeadPlaylistIsReplacedAndNothingIsLost() {
        record();
        bench.awaitStored("a");
        show.publish(clip("b"));
        show.expireSessions();
        show.publish(clip("c"));
        bench.awaitStored("a", "b", "c");
    }

    @Test
    void anAddressIsRenewedBeforeItExpiresButOnlyForOneThatWorks() {
        record(Optional.empty(), Duration.ofMillis(100));
        await().until(() -> show.sessions() > 2);
        show.newSessionsWork(false);
        int good = show.sessions();
        await().until(() -> show.sessions() > good + 1);
        show.publish(clip("b"));
        bench.awaitStored("a", "b");
    }

    @Test
    void adsAndPrefetchedAdsAreNeverStored() {
        show.prefetch(clip("ad"));
        record();
        await().until(() -> show.playlistRequests() > 2);
        show.publishAd(clip("ad"));
        bench.awaitState(State.LIVE, "ads are playing");
        show.publish(clip("b"));
        bench.awaitStored("a", "b");
    }

    @Test
    void endsWithTheBroadcastAndRecordsTheNext() {
        record();
        bench.awaitStored("a");
        show.end();
        bench.awaitState(State.OFFLINE, "");
        show.begin(Bench.START.plusSeconds(600), "init-".getBytes(UTF_8)).publish(clip("b"));
        bench.awaitStored("a", "init-b");
    }

    private void record() {
        record(Optional.empty(), Duration.ofHours(20));
    }

    private void record(Optional<String> oauth, Duration renewAfter) {
        bench.record(new TwitchSource(
                bench.client, new Settings(twitch.tokenUrl(), twitch.usherUrl(), oauth, "h264", renewAfter), "show"));
    }
}
