package aircheck.downloader.recording;

import static org.assertj.core.api.Assertions.assertThat;

import aircheck.downloader.recording.RecordingStatus.State;
import aircheck.media.container.AudioFrame;
import aircheck.media.container.Media;
import aircheck.model.Segment;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeparateSoundTest extends OriginTestBase {
    private static List<Reel.Clip> pictures;
    private static List<Reel.Clip> tones;

    private Origin video;
    private Origin sound;

    @BeforeAll
    static void film() throws IOException {
        pictures = new Show()
                .size(64, 64)
                .rate("5")
                .bitrate("10k")
                .bFrames(0)
                .mute()
                .film(1440, 2)
                .clips();
        tones = new Show()
                .soundOnly()
                .sound("aac", 8000)
                .splitWith("-hls_time", "1.3")
                .film(1442, 16)
                .clips();
    }

    @BeforeEach
    void serve() {
        video = new Origin(server, "video");
        sound = new Origin(server, "sound");
    }

    @ParameterizedTest
    @CsvSource({"10, 8, 16, true", "10, 8, 17, false", "10, 0, 4, true", "10, 0, 0, true", "90, 0, 8, true"})
    void soundThatStartsLateOrEndsEarlyCostsNoVideo(int segments, int from, int to, boolean finished)
            throws IOException {
        video.publish(pictures.subList(0, segments));
        sound.publish(tones.subList(from, to));
        video.ended = finished;
        sound.ended = finished;
        record();
        awaitJoined(pictures.subList(0, segments), tones.subList(from, to));
    }

    @ParameterizedTest
    @ValueSource(strings = {"unlisted", "discontinuity", "gap tag", "404", "empty"})
    void aGapInTheSoundCostsNeitherVideoNorTheSoundAroundIt(String kind) throws IOException {
        List<Reel.Clip> around = new ArrayList<>(tones.subList(0, 2));
        around.addAll(tones.subList(12, 17));
        video.publish(pictures.subList(0, 10));
        sound.publish(kind.equals("unlisted") || kind.equals("discontinuity") ? around : tones.subList(0, 17));
        switch (kind) {
            case "discontinuity" -> sound.tags.put(2, "#EXT-X-DISCONTINUITY");
            case "gap tag" -> IntStream.range(2, 12).forEach(i -> sound.tags.put(i, "#EXT-X-GAP"));
            case "404" -> sound.segmentFault = i -> i >= 2 && i < 12 ? Origin.status(404) : null;
            case "empty" -> sound.segmentFault = i -> i >= 2 && i < 12 ? x -> x.sendResponseHeaders(200, -1) : null;
            default -> {}
        }
        record();
        awaitJoined(pictures.subList(0, 10), around);
    }

    @ParameterizedTest
    @ValueSource(strings = {"404", "503", "no entries", "lags"})
    void videoIsStoredWhileTheSoundIsAwayAndGetsItWhenItComes(String fault) throws IOException {
        int early = fault.equals("lags") ? 2 : 0;
        video.publish(pictures.subList(0, 3));
        sound.publish(tones.subList(0, early));
        sound.playlistFault = fault.matches("\\d+") ? Origin.fault(fault) : null;
        record();
        awaitJoined(pictures.subList(0, 3), tones.subList(0, early));
        bench.awaitState(State.LIVE, "without its sound");

        video.segmentFault = index -> Origin.status(404);
        sound.publish(tones.subList(early, 6));
        sound.playlistFault = null;
        awaitJoined(pictures.subList(0, 3), tones.subList(0, 6));
        assertThat(bench.lost).hasValue(0);
    }

    @Test
    void soundIsTakenFromItsOwnSideOfADiscontinuity() throws IOException {
        List<Reel.Clip> other =
                new Show().soundOnly().sound("aac", 16_000).film(4).clips();
        video.publish(pictures.subList(0, 2));
        video.publish(pictures.subList(0, 2));
        video.tags.put(2, "#EXT-X-DISCONTINUITY");
        sound.publish(tones.subList(0, 4));
        sound.publish(other);
        sound.tags.put(4, "#EXT-X-DISCONTINUITY");
        sound.ended = true;
        record();
        eventually().until(() -> whole().size() == 4);
        List<Long> frameLengths = new ArrayList<>();
        for (Segment segment : whole()) {
            List<AudioFrame> frames = Media.read(bench.archive.file(segment)).audio();
            frameLengths.add(frames.get(1).pts() - frames.get(0).pts());
        }
        assertThat(frameLengths).containsExactly(11_520L, 11_520L, 5760L, 5760L);
    }

    @Test
    void aLongPlaylistsEdgeGetsItsSoundWhileItsPastStalls() throws IOException {
        video.segmentFault = index -> index < 717 ? Origin.STALL : null;
        video.publish(pictures.subList(0, 720));
        sound.publish(tones);
        record();
        awaitJoined(pictures.subList(717, 720), tones.subList(tones.size() - 10, tones.size()));
        assertThat(sound.requests).allMatch(index -> index > tones.size() - 15);
    }

    private void record() {
        bench.record(server.put("/master", """
                #EXTM3U
                #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="a",URI="sound/index.m3u8"
                #EXT-X-STREAM-INF:BANDWIDTH=1,AUDIO="a"
                video/index.m3u8
                """));
    }

    /** Waits for each segment of video once, with each frame of sound that plays during them once. */
    private void awaitJoined(List<Reel.Clip> shown, List<Reel.Clip> heard) throws IOException {
        long start = Media.parse(shown.get(0).bytes().clone()).firstPts().orElseThrow();
        long end = start + shown.size() * 180_000L;
        List<Long> expected = new ArrayList<>();
        for (Reel.Clip clip : heard) {
            Media.parse(clip.bytes().clone()).audio().stream()
                    .map(AudioFrame::pts)
                    .filter(pts -> pts >= start && pts < end)
                    .forEach(expected::add);
        }
        eventually().ignoreExceptionsInstanceOf(IOException.class).untilAsserted(() -> {
            List<Segment> segments = whole();
            assertThat(segments).hasSameSizeAs(shown);
            List<Long> stored = new ArrayList<>();
            for (Segment segment : segments) {
                Media media = Media.read(bench.archive.file(segment));
                assertThat(media.frames()).hasSize(10);
                media.audio().forEach(frame -> stored.add(frame.pts()));
            }
            assertThat(stored).isEqualTo(expected);
        });
    }
}
