package aircheck.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import aircheck.media.container.AudioFrame;
import aircheck.media.container.Media;
import aircheck.media.container.TsWriter;
import aircheck.media.footage.MissingFootageException;
import aircheck.media.output.Container;
import aircheck.media.plan.CutType;
import aircheck.model.ContentHash;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Tool;
import aircheck.simulator.show.Viewing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Execution(ExecutionMode.CONCURRENT)
class SmartCutTest {
    /** Mid-group edges, a cut inside one segment, keyframe edges, and an end one frame before a keyframe. */
    private static final String RANGES = "1.25-7.51 8.5-9.2 2-6 3.95-7.96";

    @TempDir
    Path folder;

    static Stream<Arguments> streams() {
        return Stream.of(
                Arguments.of("H.264 with B-frames", new Show()),
                Arguments.of(
                        "H.264 without B-frames at 25 fps",
                        new Show().bFrames(0).rate("25")),
                Arguments.of(
                        "60000/1001 fps at 44.1 kHz",
                        new Show().rate("60000/1001").sound("aac", 44_100)),
                Arguments.of(
                        "several groups in a segment",
                        new Show().gopSeconds(0.5).rate("60").bFrames(3)),
                Arguments.of(
                        "fragmented MP4 three hours in",
                        new Show().fragmentedMp4().timestampsFrom(3 * 3600)),
                Arguments.of("HEVC", new Show().codec("libx265")),
                Arguments.of(
                        "HEVC in fragmented MP4",
                        new Show().codec("libx265").fragmentedMp4().rate("50")),
                Arguments.of(
                        "HEVC with open groups",
                        new Show().codec("libx265").openGop().bFrames(3)),
                Arguments.of("10-bit HEVC", new Show().codec("libx265").encodedWith("-pix_fmt", "yuv420p10le")),
                Arguments.of("timestamps from 0", new Show().timestampsFrom(0)),
                Arguments.of("timestamps just under 2^32", new Show().timestampsFrom(47_717)),
                Arguments.of("timestamps just under 2^33", new Show().timestampsFrom(95_439)),
                Arguments.of("AC-3 sound", new Show().sound("ac3", 48_000)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("streams")
    void isExactAndCopiesWholeGroups(String name, Show show) throws IOException {
        Recording recording = new Recording(folder).add(show, 10);
        Path cut = recording.cut(RANGES);
        Viewing viewing = Viewing.of(cut);
        assertThat(viewing.faults(show.framesPerSecond(), RANGES, true)).isEmpty();
        assertThat(recording.copiedFrames(cut)).isGreaterThan(Math.round(10.5 * show.framesPerSecond()));
    }

    static Stream<Arguments> streamsThatCannotBeCopied() {
        return Stream.of(
                Arguments.of("H.264 with open groups", new Show().openGop()),
                Arguments.of(
                        "H.264 with open groups in fragmented MP4",
                        new Show().openGop().fragmentedMp4()),
                Arguments.of(
                        "MPEG-2 with open groups",
                        new Show().codec("mpeg2video").encodedWith("-sc_threshold", "1000000000")),
                Arguments.of(
                        "VP9 and Opus",
                        new Show()
                                .codec("libvpx-vp9")
                                .fragmentedMp4()
                                .sound("libopus", 48_000)
                                .encodedWith("-deadline", "realtime", "-cpu-used", "8")),
                Arguments.of(
                        "groups longer than segments",
                        new Show()
                                .gopSeconds(5)
                                .splitWith("-hls_flags", "split_by_time")
                                .bFrames(0)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("streamsThatCannotBeCopied")
    void isExactWhereLittleOrNothingCanBeCopied(String name, Show show) throws IOException {
        assertThat(Viewing.of(new Recording(folder).add(show, 10).cut(RANGES)).faults(30, RANGES, true))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"libx264", "libx265"})
    void aLongCutOfOpenGroupsIsExact(String codec) throws IOException {
        Recording recording =
                new Recording(folder).add(new Show().codec(codec).openGop().bFrames(3), 22);
        assertThat(Viewing.of(recording.cut("1.37-20.9")).faults(30, "1.37-20.9", true))
                .isEmpty();
    }

    @Test
    void isExactWithoutSound() throws IOException {
        assertThat(Viewing.of(new Recording(folder).add(new Show().mute(), 10).cut(RANGES))
                        .faults(30, RANGES, false))
                .isEmpty();
    }

    @Test
    void cutsSoundAlone() throws IOException {
        Viewing viewing =
                Viewing.of(new Recording(folder).add(new Show().soundOnly(), 10).cut("1.5-7.5"));
        assertThat(viewing.soundSeconds()).isCloseTo(6, within(0.03));
        assertThat(viewing.beeps()).hasSize(6);
        assertThat(viewing.complaints()).isEmpty();
    }

    @Test
    void soundStaysInStepAndNeverRepeatsOverManyRanges() throws IOException {
        Recording recording = new Recording(folder).add(new Show(), 24);
        Random random = new Random(7);
        StringJoiner ranges = new StringJoiner(" ");
        for (int i = 0; i < 16; i++) {
            int start = 1000 * random.nextInt(20) + 200 + random.nextInt(500);
            ranges.add(start / 1000.0 + "-" + (start / 1000 * 1000 + 1300 + random.nextInt(600)) / 1000.0);
        }
        Viewing viewing = Viewing.of(recording.cut(ranges.toString()));
        assertThat(viewing.faults(30, ranges.toString(), true)).isEmpty();
        assertThat(viewing.beeps()).hasSize(16);
        assertThat(Viewing.of(recording.cut("0.7-23.1")).faults(30, "0.7-23.1", true))
                .isEmpty();
    }

    @Test
    void soundIsTheSourcesOwnAcrossTheJoinOfAnEdge() throws IOException {
        Recording recording = new Recording(folder).add(new Show(), 6);
        StringBuilder source = new StringBuilder();
        for (Segment segment : recording.segments) {
            source.append(soundHashes(recording.archive.file(segment)));
        }
        assertThat(source).contains(soundHashes(recording.cut("0.9107-5.05")));
    }

    @Test
    void followsRestartsAndMatchesTheCommonestFormat() throws IOException {
        Recording recording = new Recording(folder)
                .add(new Show(), 5)
                .add(new Show().from(5).size(640, 360).timestampsFrom(1005).bFrames(0), 3)
                .add(new Show().from(8).sound("aac", 44_100).timestampsFrom(7), 4)
                .add(new Show().from(12).codec("libx265").fragmentedMp4(), 2)
                .add(new Show().from(14).bFrames(3).timestampsFrom(50_000), 6);
        Viewing viewing = Viewing.of(recording.cut("0.5-19.5"));
        assertThat(viewing.faults(30, "0.5-19.5", true)).isEmpty();
        assertThat(viewing.sizes()).containsExactly("320x180");
        assertThat(viewing.sampleRates()).containsExactly(48_000);
    }

    @Test
    void convertedSoundKeepsItsPitchAndHasNoSeams() throws IOException {
        Recording recording = new Recording(folder)
                .add(new Show().soundOnly().sound("aac", 44_100), 40)
                .add(new Show().soundOnly().from(41), 46);
        Path cut = recording.cut(recording.plan("0.5-39.5 42-86", false), CutType.SMART, Container.TS);
        List<Double> beeps = Viewing.of(cut).beeps().subList(0, 39);
        assertThat(IntStream.range(1, 39)
                        .mapToDouble(i -> beeps.get(i) - beeps.get(i - 1))
                        .boxed())
                .allSatisfy(step -> assertThat(step).isCloseTo(1, within(0.002)));
        ShortBuffer beep = ByteBuffer.wrap(Tool.ffmpeg(List.of(
                                "-i", cut.toString(), "-ss", "1.53", "-t", "0.05", "-ac", "1", "-f", "s16be", "-"))
                        .output())
                .asShortBuffer();
        assertThat(IntStream.range(1, beep.limit())
                        .filter(i -> beep.get(i - 1) < 0 && beep.get(i) >= 0)
                        .count())
                .isBetween(49L, 51L);
    }

    @Test
    void missingSoundBecomesSilenceAndTheRestStaysInStep() throws IOException {
        Recording recording = new Recording(folder).add(new Show(), 8);
        recording.replace(1, SegmentType.FULL, bytes -> withoutSoundBetween(bytes, 45_000, 135_000));
        Viewing viewing = Viewing.of(recording.cut("0.5-7.5"));
        assertThat(viewing.secondsWithoutBeep(30)).containsExactly(3L);
        assertThat(viewing.soundSeconds()).isCloseTo(7, within(0.03));
        assertThat(viewing.complaints()).isEmpty();
    }

    @Test
    void theSameBytesFromTwoNodesGiveEachFrameOnce() throws IOException {
        Recording recording = new Recording(folder).add(new Show(), 8);
        for (Segment segment : recording.segments.subList(1, 4)) {
            recording.archive.store(
                    Recording.STREAM,
                    segment.start().plusMillis(400),
                    segment.duration(),
                    SegmentType.FULL,
                    Files.readAllBytes(recording.archive.file(segment)));
        }
        assertThat(Viewing.of(recording.cut("1-7.5 4.1-6.2")).faults(30, "1-7.5 4.1-6.2", true))
                .isEmpty();
        recording.drop(3);
        assertThat(Viewing.of(recording.cut("1-7.9")).faults(30, "1-7.5", true)).isEmpty();
    }

    @Test
    void aHoleIsRefusedByNameOrSkippedWhenAllowed() throws IOException {
        Recording recording = new Recording(folder).add(new Show(), 10);
        recording.drop(2);
        assertThatThrownBy(() -> recording.cut("1-9"))
                .isInstanceOf(MissingFootageException.class)
                .hasMessageContaining("2026-01-01T11:59:54.000Z to 2026-01-01T11:59:56.000Z is missing");
        Path cut = recording.cut(recording.plan("1.1-9.1", true), CutType.SMART, Container.TS);
        assertThat(Viewing.of(cut).faults(30, "1.1-4 6-9.1", true)).isEmpty();
    }

    @Test
    void aPartialSegmentGivesItsWholeFrames() throws IOException {
        Recording recording = new Recording(folder).add(new Show().bFrames(0), 6);
        recording.replace(1, SegmentType.PARTIAL, bytes -> Arrays.copyOf(bytes, bytes.length / 2));
        Viewing viewing = Viewing.of(recording.cut(recording.plan("1-5", true), CutType.SMART, Container.TS));
        assertThat(viewing.complaints()).isEmpty();
        assertThat(viewing.numbers())
                .containsAll(Viewing.framesIn(30, "1-2.5 4-5"))
                .doesNotContain(119)
                .isSorted();
    }

    @Test
    void aFullSegmentThatIsNotVideoFailsTheCutAndLeavesNoFile() throws IOException {
        Recording recording = new Recording(folder).add(new Show(), 6);
        recording.replace(1, SegmentType.FULL, bytes -> "<html>Bad gateway</html>".getBytes(UTF_8));
        assertThatThrownBy(() -> recording.cut(recording.plan("1-5", false), CutType.SMART, Container.MP4))
                .isInstanceOf(MissingFootageException.class)
                .hasMessageContaining(recording.segments.get(1).fileName());
        assertThat(folder.toFile().list()).containsExactly("archive");
    }

    @Test
    void aRangeBetweenTwoFramesIsRefused() throws IOException {
        Recording recording = new Recording(folder).add(new Show(), 2);
        assertThatThrownBy(() -> recording.cut("1.001-1.002")).isInstanceOf(MissingFootageException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"libx264", "libx265"})
    void edgesLookLikeTheSource(String codec) throws IOException {
        Recording recording =
                new Recording(folder).add(new Show().codec(codec).size(640, 360).bitrate("2M"), 2);
        Path cut = recording.cut("0.5-1.5");
        Path source = recording.archive.file(recording.segments.get(0));
        String compare =
                "[0]setpts=N/TB[cut];[1]trim=start_frame=15:end_frame=45,setpts=N/TB[source];[cut][source]ssim=stats_file=-";
        String stats = Tool.ffmpeg(List.of(
                        "-i", cut.toString(), "-i", source.toString(), "-lavfi", compare, "-an", "-f", "null", "-"))
                .text();
        assertThat(Pattern.compile("All:([\\d.]+)")
                        .matcher(stats)
                        .results()
                        .map(match -> Double.valueOf(match.group(1))))
                .hasSize(30)
                .allMatch(ssim -> ssim >= 0.98);
    }

    private static String soundHashes(Path file) throws IOException {
        return Media.read(file).audio().stream()
                .map(frame -> ContentHash.of(frame.data().toArray()))
                .collect(joining());
    }

    private static byte[] withoutSoundBetween(byte[] bytes, long from, long to) {
        try {
            Media media = Media.parse(bytes);
            long origin = media.firstPts().orElseThrow();
            List<AudioFrame> sound = new ArrayList<>(media.audio());
            sound.removeIf(frame -> frame.pts() >= origin + from && frame.pts() < origin + to);
            return TsWriter.segment(media.frames(), sound);
        } catch (IOException failed) {
            throw new UncheckedIOException(failed);
        }
    }
}
