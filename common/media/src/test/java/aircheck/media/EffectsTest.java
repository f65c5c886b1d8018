package aircheck.media;

import static aircheck.media.Desk.clip;
import static aircheck.media.Desk.colours;
import static aircheck.media.Desk.json;
import static aircheck.media.Desk.level;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import aircheck.media.encode.EncoderPool;
import aircheck.media.output.Container;
import aircheck.model.edit.Anchor;
import aircheck.model.edit.Look;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Tool;
import aircheck.simulator.show.Viewing;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The show here is orange with a tone of 400 Hz for 8 s, and then blue with one of 1000 Hz. */
@Execution(ExecutionMode.CONCURRENT)
class EffectsTest {
    private static final String ALL = "iw:ih:0:0";
    private static final int[] ORANGE = {200, 120, 40};
    private static final int[] BLUE = {40, 80, 200};
    private static final int[] BLACK = {0, 0, 0};
    private static final double TONE = 0.4;

    private static Reel show;

    private Desk desk;

    @BeforeAll
    static void film(@TempDir Path folder) throws IOException {
        Path plain = folder.resolve("plain.mp4");
        Tool.ffmpeg(List.of(
                "-filter_complex",
                "color=0xC87828:s=320x180:r=30:d=8[a];color=0x2850C8:s=320x180:r=30:d=8[b];[a][b]concat;aevalsrc='0.4*sin(2*PI*if(lt(t,8),400,1000)*t)':c=stereo:s=48000:d=16",
                "-g",
                "60",
                "-sc_threshold",
                "0",
                "-preset",
                "veryfast",
                "-c:a",
                "aac",
                "-aac_coder",
                "fast",
                "-b:a",
                "192k",
                plain.toString()));
        show = new Show().showing(plain).film(16);
    }

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        desk = new Desk(folder);
        desk.store("show", show);
    }

    @Test
    void fadesDarkenAndQuietenOnlyTheEnds() throws IOException {
        desk.chunk = Duration.ofSeconds(1);
        Path video = desk.render("[" + clip(0, 8, "'fadeIn': 3, 'fadeOut': 1") + "]");
        List<int[]> frames = colours(video, ALL);
        double[] samples = Desk.samples(video);
        for (int frame : List.of(0, 15, 59, 60, 75, 90, 150, 210, 225, 237)) {
            double share = Math.min(1, Math.min(frame / 90.0, (240 - frame) / 30.0));
            assertNear(frames.get(frame), blend(BLACK, ORANGE, share));
            assertThat(frame == 0 ? 0 : level(samples, 400, frame / 30.0))
                    .as("at frame " + frame)
                    .isCloseTo(TONE * share, within(0.02));
        }
        assertThat(desk.plan.copiedFrames())
                .as("one GOP, and the next up to its last few frames before the fade")
                .isBetween(60 + 27L, 60 + 30L);
    }

    @Test
    void aCrossFadeBlendsPictureAndSoundWithoutAClick() throws IOException {
        Path video = desk.render(
                "[" + clip(0, 5, "'transition': {'type': 'fade', 'duration': 2}") + "," + clip(9, 14, "") + "]");
        List<int[]> frames = colours(video, ALL);
        double[] samples = Desk.samples(video);
        assertThat(frames).hasSize(240);
        for (int frame : List.of(30, 89, 90, 105, 120, 149, 150, 200)) {
            double share = Math.max(0, Math.min(1, (frame - 90) / 60.0));
            assertNear(frames.get(frame), blend(ORANGE, BLUE, share));
            assertThat(level(samples, 400, frame / 30.0)).isCloseTo(TONE * (1 - share), within(0.02));
            assertThat(level(samples, 1000, frame / 30.0)).isCloseTo(TONE * share, within(0.02));
        }
        // A 1000 Hz tone of this size bends by 0.007 from one sample to the next.
        assertThat(IntStream.range(4800, samples.length - 4800)
                        .mapToDouble(i -> Math.abs(samples[i - 1] - 2 * samples[i] + samples[i + 1]))
                        .max()
                        .orElseThrow())
                .isLessThan(0.02);
    }

    @Test
    void everyTransitionOfThisFfmpegLeadsFromOnePartToTheNext() throws IOException {
        List<String> types = EncoderPool.transitions();
        assertThat(types).contains("fade", "wipeleft", "circleopen").doesNotContain("custom");
        desk.image("a.png", 16, 16, 0xFFC87828);
        desk.image("b.png", 16, 16, 0xFF2850C8);
        String parts = IntStream.rangeClosed(0, types.size())
                .mapToObj(i -> "{'type': 'gap', 'src': '" + (i % 2 == 0 ? "a" : "b") + ".png', 'duration': "
                        + (i == 0 || i == types.size() ? 0.4 : 0.8)
                        + (i < types.size()
                                ? ", 'transition': {'type': '" + types.get(i) + "', 'duration': 0.4}}"
                                : "}"))
                .collect(joining(","));
        List<int[]> frames =
                colours(desk.render("{'parts': [" + parts + "], 'width': 32, 'height': 32, 'fps': 20}"), ALL);
        assertThat(frames).hasSize(8 * types.size());
        for (int i = 0; i < types.size(); i++) {
            int from = warmth(i % 2 == 0 ? ORANGE : BLUE);
            assertThat(frames.subList(8 * i, 8 * i + 8))
                    .as(types.get(i))
                    .anyMatch(colour -> Math.abs(warmth(colour) - from) > 80);
        }
    }

    @Test
    void anOverlayShowsAtEachAnchorForExactlyItsTime() throws IOException {
        String image = "data:image/png;base64,"
                + Base64.getEncoder().encodeToString(Files.readAllBytes(desk.image("logo.png", 40, 20, 0x8000FF00)));
        String parts = Stream.of(Anchor.values())
                .map(anchor -> clip(
                        0,
                        0.4,
                        "'overlay': {'src': '" + image + "', 'start': 0.1, 'end': 0.3"
                                + (anchor == Anchor.TOP_LEFT ? "" : ", 'position': '" + anchor + "'") + "}"))
                .collect(joining(","));
        Path video = desk.render("[" + parts + "]");
        List<String> boxes =
                List.of("0:0", "140:0", "280:0", "0:80", "140:80", "280:80", "0:160", "140:160", "280:160");
        for (int anchor = 0; anchor < boxes.size(); anchor++) {
            List<int[]> frames = colours(video, "40:20:" + boxes.get(anchor));
            for (int frame = 0; frame < 9 * 12; frame++) {
                assertNear(
                        frames.get(frame),
                        frame >= anchor * 12 + 3 && frame < anchor * 12 + 9
                                ? blend(ORANGE, new int[] {0, 255, 0}, 0.5)
                                : ORANGE);
            }
        }
    }

    @Test
    void aGapIsItsImageLetterboxedInSilence() throws IOException {
        JsonNode edit = json("[" + clip(0, 2, "")
                + ", {'type': 'gap', 'duration': 3}, {'type': 'gap', 'duration': 0.5}," + clip(8, 10, "") + "]");
        ((ObjectNode) edit.get(1))
                .put(
                        "src",
                        desk.image("it's \"a\": b,\\c %03d.png", 50, 50, 0xFFFF00FF)
                                .toString());
        Path video = desk.render(edit, Container.MKV);
        List<int[]> middle = colours(video, "160:180:80:0");
        assertThat(middle).hasSize(225);
        Map.of(59, ORANGE, 60, new int[] {255, 0, 255}, 149, new int[] {255, 0, 255}, 150, BLACK, 165, BLUE)
                .forEach((frame, colour) -> assertNear(middle.get(frame), colour));
        assertNear(colours(video, "60:180:0:0").get(100), BLACK);
        assertThat(Arrays.stream(Desk.samples(video), 100_000, 260_000)
                        .map(Math::abs)
                        .max()
                        .orElseThrow())
                .isLessThan(0.001);
        assertThat(desk.plan.copiedFrames()).isEqualTo(120);
    }

    @Test
    void aCropIsFittedIntoTheSize() throws IOException {
        desk.image("logo.png", 160, 180, 0xFF00FF00);
        Path marked = desk.render(
                json("[" + clip(0, 0.2, "'overlay': {'src': 'logo.png', 'position': 'top-right'}") + "]"),
                Container.MP4);
        Path video = desk.render("{'parts': [{'type': 'clip', 'src': '" + marked
                + "'}], 'crop': [180, 40, 280, 140], 'width': 400, 'height': 200}");
        assertNear(colours(video, "200:200:100:0").get(5), new int[] {0, 255, 0});
        assertNear(colours(video, "90:200:0:0").get(5), BLACK);
        assertThat(Viewing.of(desk.render("[{'type': 'clip', 'src': '" + marked + "'}]"))
                        .sizes())
                .containsExactly("1920x1080");
    }

    @Test
    void eachLookDoesWhatItsNameSays() throws IOException {
        Map<Look, int[]> orange = new EnumMap<>(Look.class);
        Map<Look, int[]> blue = new EnumMap<>(Look.class);
        for (Look look : Look.values()) {
            List<int[]> frames =
                    colours(desk.render("{'parts': [" + clip(7.9, 8.1, "") + "], 'look': '" + look + "'}"), ALL);
            orange.put(look, frames.get(0));
            blue.put(look, frames.get(5));
        }
        assertNear(orange.get(Look.GRAYSCALE), new int[] {135, 135, 135});
        assertNear(
                blue.get(Look.NOIR),
                new int[] {blue.get(Look.NOIR)[1], blue.get(Look.NOIR)[1], blue.get(Look.NOIR)[1]});
        assertThat(orange.get(Look.NOIR)[0] - blue.get(Look.NOIR)[0])
                .isGreaterThan(orange.get(Look.GRAYSCALE)[0] - blue.get(Look.GRAYSCALE)[0] + 15);
        assertThat(warmth(blue.get(Look.SEPIA))).isGreaterThan(40).isCloseTo(warmth(orange.get(Look.SEPIA)), within(4));
        assertThat(warmth(orange.get(Look.WARM))).isGreaterThan(warmth(ORANGE) + 20);
        assertThat(warmth(orange.get(Look.COOL))).isLessThan(warmth(ORANGE) - 20);
        assertThat(warmth(orange.get(Look.VINTAGE)) - warmth(blue.get(Look.VINTAGE)))
                .isLessThan((warmth(ORANGE) - warmth(BLUE)) * 3 / 4);
        assertThat(blue.get(Look.CINEMATIC)[0]).as("shadows lose red").isLessThan(BLUE[0] - 4);
    }

    @Test
    void captionsShowOnlyInTheirTimeAndTheirTextIsNeverACommand() throws IOException {
        JsonNode edit = json("{'parts': [" + clip(8, 16, "") + "]}");
        Path script = Files.writeString(
                desk.folder.resolve("it's \"a\": b,\\c.srt"),
                "1\n00:00:02,490 --> 00:00:03,490\n{\\alpha&HFF&\\pos(0,0)}It's \"so\": a,b\\N%{pts}\n");
        ((ObjectNode) edit).put("captions", script.toString());
        Path video = desk.render(edit, Container.MP4);
        List<int[]> line = colours(video, "300:12:10:160");
        assertThat(IntStream.range(0, 240)
                        .filter(frame -> line.get(frame)[2] < BLUE[2] - 8)
                        .boxed())
                .isEqualTo(Viewing.framesIn(30, "2.5-3.5"));
        assertNear(colours(video, "320:158:0:0").get(90), BLUE);
        assertThat(desk.plan.copiedFrames())
                .as("three GOPs, and the other up to its last few frames before the caption")
                .isBetween(180 + 11L, 180 + 15L);
    }

    @ParameterizedTest
    @CsvSource({"replace, 0", "mix, 0.4"})
    void aSoundtrackLeavesThePictureAsItIs(String mode, double original) throws IOException {
        Tool.ffmpeg(List.of(
                "-f",
                "lavfi",
                "-i",
                "aevalsrc=0.5*sin(2*PI*2000*t):c=stereo:s=44100:d=3",
                desk.folder.resolve("music.flac").toString()));
        Path video = desk.render("{'parts': [" + clip(0, 4, "") + "], 'soundtrack': {'src': 'music.flac', 'mode': '"
                + mode + "', 'volume': 0.5}}");
        double[] samples = Desk.samples(video);
        assertThat(level(samples, 2000, 1)).isCloseTo(0.25, within(0.02));
        assertThat(level(samples, 400, 1)).isCloseTo(original, within(0.02));
        assertThat(level(samples, 2000, 3.5)).isLessThan(0.01);
        assertThat(desk.plan.encodedFrames()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {-23, -6})
    void loudnessIsBroughtToItsTarget(int lufs) throws IOException {
        Path video = desk.render("{'parts': [" + clip(4, 12, "") + "], 'loudness': " + lufs + "}");
        String log = Tool.ffmpeg(
                        List.of("-i", video.toString(), "-vn", "-af", "loudnorm=print_format=json", "-f", "null", "-"))
                .log();
        assertThat(Double.parseDouble(log.replaceFirst("(?s).*\"input_i\" : \"([^\"]+).*", "$1")))
                .isCloseTo(lufs, within(0.5));
        assertThat(desk.plan.encodedFrames()).isZero();
    }

    private static int warmth(int[] colour) {
        return colour[0] - colour[2];
    }

    private static int[] blend(int[] from, int[] to, double share) {
        return IntStream.range(0, 3)
                .map(i -> (int) Math.round(from[i] + (to[i] - from[i]) * share))
                .toArray();
    }

    private static void assertNear(int[] colour, int[] expected) {
        assertThat(IntStream.range(0, 3)
                        .map(i -> Math.abs(colour[i] - expected[i]))
                        .max()
                        .orElseThrow())
                .as(Arrays.toString(colour) + " against " + Arrays.toString(expected))
                .isLessThanOrEqualTo(7);
    }
}
