package aircheck.downloader.recording;

import static org.assertj.core.api.Assertions.assertThat;

import aircheck.downloader.recording.RecordingStatus.State;
import aircheck.media.container.Media;
import aircheck.model.ContentHash;
import aircheck.model.Segment;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BackupVariantTest extends OriginTestBase {
    private static final String VARIANT = "#EXT-X-STREAM-INF:BANDWIDTH=500000,RESOLUTION=320x180";

    private Origin primary;
    private Origin backup;

    @BeforeEach
    void serve() {
        primary = new Origin(server, "primary");
        backup = new Origin(server, "backup");
    }

    @ParameterizedTest
    @ValueSource(strings = {"404", "503", "drop", "stall"})
    void theBackupIsRecordedWhenThePrimaryFailsAtTheStart(String fault) {
        primary.playlistFault = Origin.fault(fault);
        backup.publish("a", "b");
        record();
        bench.awaitStored("a", "b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"404", "503", "stall", "frozen", "ended"})
    void theBackupTakesOverMidwayEvenIfTheMasterIsGoneToo(String fault) {
        primary.publish("a", "b");
        backup.publish("a'", "b'");
        record();
        bench.awaitStored("a", "b");
        switch (fault) {
            case "frozen" -> server.route("/master", Origin.status(503));
            case "ended" -> primary.ended = true;
            default -> {
                server.route("/master", Origin.fault(fault));
                primary.playlistFault = Origin.fault(fault);
            }
        }
        backup.publish("c", "d");
        bench.awaitStored("a", "b", "c", "d");
        assertEndToEnd();
    }

    @ParameterizedTest
    @CsvSource({"404, false", "503, true", "stall, false"})
    void segmentsThatFailOnThePrimaryComeFromTheBackup(String fault, boolean finished) {
        primary.segmentFault = index -> index > 0 ? Origin.fault(fault) : null;
        for (Origin origin : List.of(primary, backup)) {
            origin.publish("a", "b", "c");
            origin.ended = finished;
        }
        record();
        bench.awaitStored("a", "b", "c");
        assertEndToEnd();
    }

    @Test
    void aBackupThatLagsAndListsMoreOfThePastRepeatsNothing() {
        primary.window = 5;
        primary.publish("0", "1", "a", "b", "c", "d", "e");
        backup.publish("0", "1", "a'");
        record();
        bench.awaitStored("a", "b", "c", "d", "e");
        primary.playlistFault = Origin.status(404);
        awaitRead(backup);
        backup.publish("b'", "c'", "d'", "e'", "f");
        bench.awaitStored("a", "b", "c", "d", "e", "f");
        assertEndToEnd();
    }

    @Test
    void aBackupWhoseDatesDifferALittleRepeatsNothing() {
        primary.dates = Origin.Dates.EVERY;
        backup.dates = Origin.Dates.EVERY;
        backup.start = Bench.START.plusMillis(120);
        backup.firstNumber = 900;
        primary.publish("a", "b");
        backup.publish("a'", "b'");
        record();
        bench.awaitStored("a", "b");
        primary.playlistFault = Origin.status(404);
        backup.publish("c");
        bench.awaitStored("a", "b", "c");
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 101, 5000})
    void aBackupWithNumbersOfItsOwnIsMatchedByItsTimestamps(long firstNumber) throws IOException {
        List<Reel.Clip> clips = new Show().size(64, 64).mute().film(10, 2).clips();
        primary.firstNumber = 100;
        backup.firstNumber = firstNumber;
        primary.publish(clips.subList(0, 3));

        record();
        eventually().until(() -> whole().size() == 3);
        bench.awaitSettled();
        backup.publish(clips);
        primary.playlistFault = Origin.status(404);
        eventually()
                .untilAsserted(() -> assertThat(bench.segments())
                        .map(Segment::hash)
                        .isEqualTo(clips.stream()
                                .map(clip -> ContentHash.of(clip.bytes()))
                                .toList()));
        assertEndToEnd();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theBackupsSoundIsTakenWhenThePrimarysFails(boolean playlistFails) throws IOException {
        Origin dead = new Origin(server, "dead");
        Origin sound = new Origin(server, "sound");
        List<Reel.Clip> tone = new Show().soundOnly().film(6).clips();
        dead.publish(tone);
        sound.publish(tone);
        dead.playlistFault = playlistFails ? Origin.status(404) : null;
        dead.segmentFault = index -> Origin.status(503);
        primary.publish(new Show().size(64, 64).mute().film(4, 2).clips().subList(0, 2));
        bench.record(server.put("/master", """
                #EXTM3U
                #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="a",URI="dead/index.m3u8"
                #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="b",NAME="a",URI="sound/index.m3u8"
                #EXT-X-STREAM-INF:BANDWIDTH=1,AUDIO="a"
                primary/index.m3u8
                #EXT-X-STREAM-INF:BANDWIDTH=1,AUDIO="b"
                primary/index.m3u8
                """));
        eventually()
                .ignoreExceptionsInstanceOf(IOException.class)
                .untilAsserted(() -> assertThat(bench.segments())
                        .hasSize(2)
                        .allSatisfy(segment -> assertThat(
                                        Media.read(bench.archive.file(segment)).audio())
                                .hasSizeGreaterThan(85)));
    }

    @Test
    void aSmallerVariantIsNoBackup() {
        primary.playlistFault = Origin.status(503);
        backup.publish("small");
        bench.record(server.put(
                "/master",
                "#EXTM3U\n" + VARIANT + "\nprimary/index.m3u8\n" + VARIANT.replace("320x180", "160x90")
                        + "\nbackup/index.m3u8\n"));
        bench.awaitState(State.FAILING, "503");
        assertThat(backup.reloads).hasValue(0);
    }

    private void record() {
        bench.record(server.put(
                "/master", "#EXTM3U\n" + VARIANT + "\nprimary/index.m3u8\n" + VARIANT + "\nbackup/index.m3u8\n"));
    }

    private void assertEndToEnd() {
        List<Segment> stored = bench.segments();
        for (int i = 1; i < stored.size(); i++) {
            assertThat(stored.get(i).start()).isEqualTo(stored.get(i - 1).end());
        }
    }
}
