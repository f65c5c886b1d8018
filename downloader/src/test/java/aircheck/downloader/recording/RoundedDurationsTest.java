package aircheck.downloader.recording;

import static org.assertj.core.api.Assertions.assertThat;

import aircheck.model.ContentHash;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoundedDurationsTest extends OriginTestBase {
    /** Of 2.4 s, 2.4 s and 2.7 s in turn. */
    private static List<Reel.Clip> clips;

    private Origin origin;

    @BeforeAll
    static void film() throws IOException {
        clips = new Show()
                .size(64, 64)
                .rate("10")
                .mute()
                .gopSeconds(7.5)
                .encodedWith("-force_key_frames", "0,2.4,4.8")
                .splitWith("-hls_time", "1")
                .film(60, 7.5)
                .clips()
                .subList(0, 21);
        assertThat(clips).map(clip -> clip.duration().toMillis()).startsWith(2400L, 2400L, 2700L, 2400L);
    }

    @BeforeEach
    void serve() {
        origin = new Origin(server, "show");
        origin.statedDuration = "2";
    }

    @ParameterizedTest
    @CsvSource({"2, true, NONE", "3, true, NONE", "2, false, NONE", "2, true, FIRST_LISTED", "3, false, EVERY"})
    void aWholeListingFollowsItsFootage(String stated, boolean finished, Origin.Dates dates) {
        origin.statedDuration = stated;
        origin.ended = finished;
        origin.dates = dates;
        origin.publish(clips);
        bench.record(origin.address());
        awaitEndToEnd(clips);
    }

    @ParameterizedTest
    @CsvSource({"2, NONE", "3, NONE", "2, FIRST_LISTED", "3, FIRST_LISTED", "2, EVERY", "3, EVERY"})
    void aSlidingPlaylistFollowsItsFootageAlsoAcrossARestart(String stated, Origin.Dates dates) {
        origin.statedDuration = stated;
        origin.dates = dates;
        origin.window = 6;
        origin.publish(clips.subList(0, 6));
        bench.record(origin.address());
        for (int count = 6; count < 14; count++) {
            awaitEndToEnd(clips.subList(0, count));
            if (count == 11) {
                bench.awaitSettled();
                awaitRead(origin);
                bench.record(origin.address());
            }
            origin.publish(clips.subList(count, count + 1));
        }
        awaitEndToEnd(clips.subList(0, 14));
    }

    @Test
    void aFinishedPlaylistIsNotFetchedAgainAfterARestart() {
        origin.ended = true;
        origin.publish(clips.subList(0, 5));
        bench.record(origin.address());
        awaitEndToEnd(clips.subList(0, 5));
        awaitRead(origin);
        origin.requests.clear();
        bench.record(origin.address());
        awaitRead(origin);
        assertThat(origin.requests).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void timestampsThatStartAgainLeaveNeitherHoleNorOverlap(boolean finished) {
        List<Reel.Clip> twice = new ArrayList<>(clips.subList(0, 8));
        twice.addAll(clips.subList(0, 8));
        origin.tags.put(8, "#EXT-X-DISCONTINUITY");
        origin.ended = finished;
        origin.publish(twice);
        bench.record(origin.address());
        awaitEndToEnd(twice);
    }

    @Test
    void aSegmentThatComesLateFitsTheHoleThatWasLeftForIt() {
        origin.segmentFault = index -> index == 2 ? Origin.status(503) : null;
        origin.publish(clips.subList(0, 5));
        bench.record(origin.address());
        eventually().until(() -> whole().size() == 4);
        origin.segmentFault = index -> null;
        awaitEndToEnd(clips.subList(0, 5));
    }

    @Test
    void exactDurationsAreKeptThoughOpenGroupsMakeSegmentsLookShorter() throws IOException {
        List<Reel.Clip> open =
                new Show().size(64, 64).mute().bFrames(3).openGop().film(8).clips();
        origin.statedDuration = null;
        origin.ended = true;
        origin.publish(open);
        bench.record(origin.address());
        awaitEndToEnd(open);
    }

    private void awaitEndToEnd(List<Reel.Clip> expected) {
        eventually().untilAsserted(() -> {
            List<Segment> stored = bench.segments();
            assertThat(stored).hasSameSizeAs(expected);
            Instant start = origin.dates == Origin.Dates.NONE ? stored.get(0).start() : origin.start;
            for (int i = 0; i < expected.size(); i++) {
                Duration length = expected.get(i).duration();
                String hash = ContentHash.of(expected.get(i).bytes());
                assertThat(stored.get(i)).isEqualTo(Segment.of(bench.stream, start, length, SegmentType.FULL, hash));
                start = start.plus(length);
            }
        });
    }
}
