package aircheck.media;

import static aircheck.media.Desk.clip;
import static aircheck.media.Desk.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import aircheck.archive.DurableFiles;
import aircheck.media.codec.Bytes;
import aircheck.media.encode.Encoder;
import aircheck.media.encode.EncoderPool;
import aircheck.media.input.Inputs;
import aircheck.media.output.Container;
import aircheck.model.Problems;
import aircheck.model.Segment;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Tool;
import aircheck.simulator.show.Viewing;
import aircheck.simulator.twitch.LoopbackServer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Execution(ExecutionMode.CONCURRENT)
class ExactRenderTest {
    private static final String RANGES = "1.25-7.51 8.5-11.2";
    private static final String PARTS = "[" + clip(1.25, 7.51, "") + "," + clip(8.5, 11.2, "") + "]";

    private static Reel show;

    private Desk desk;

    @BeforeAll
    static void film() throws IOException {
        show = new Show().film(20);
    }

    @BeforeEach
    void open(@TempDir Path folder) {
        desk = new Desk(folder);
    }

    @ParameterizedTest
    @EnumSource
    void aRenderInChunksIsExactInEveryContainer(Container container) throws IOException {
        desk.store("show", show);
        Viewing viewing = Viewing.of(desk.render(json("{'parts': " + PARTS + ", 'width': 480}"), container));
        assertThat(viewing.faults(30, RANGES, true)).isEmpty();
        assertThat(viewing.sizes()).containsExactly("480x270");
        assertThat(desk.plan.chunks().size()).isEqualTo(4);
    }

    @Test
    void aTransitionOverlapsByItsDurationAndAllElseIsCopiedOrExact() throws IOException {
        desk.store("show", show);
        Path video = desk.render("[" + clip(0.5, 7.3, "'transition': {'type': 'wipeup', 'duration': 1.5}") + ","
                + clip(11.1, 18, "") + "]");
        Viewing viewing = Viewing.of(video);
        // The wipe reaches the top, where the numbers are, in its last frames.
        assertThat(viewing.numbers())
                .hasSize(204 + 207 - 45)
                .startsWith(Viewing.framesIn(30, "0.5-7.1").toArray(Integer[]::new))
                .endsWith(Viewing.framesIn(30, "12.6-18").toArray(Integer[]::new));
        assertThat(viewing.complaints()).isEmpty();
        assertThat(viewing.times().get(365) - viewing.times().get(0)).isCloseTo(365 / 30.0, within(0.001));
        assertThat(viewing.secondsWithoutBeep(30))
                .as("all but the one that is faded out")
                .containsExactly(7L);
        assertThat(desk.plan.copiedFrames()).isEqualTo(60 + 52 + 120);
        assertThat(Viewing.hashes(video))
                .containsAll(Viewing.hashes(Files.write(desk.folder.resolve("segment.ts"), show.file(8))));
    }

    @Test
    void holesAndChangesOfSizeInsideATransitionLoseNoFrame() throws IOException {
        List<Segment> first = desk.store("show", show);
        for (Segment segment :
                Stream.concat(Stream.of(first.get(2)), first.stream().skip(6)).toList()) {
            Files.delete(desk.archive.file(segment));
        }
        desk.store(
                "show",
                new Show().size(480, 270).from(12).timestampsFrom(95_442).film(4));
        Viewing viewing = Viewing.of(
                desk.render("[" + clip(0, 6.5, "'allowHoles': true, 'transition': {'type': 'wipeup', 'duration': 1}")
                        + "," + clip(11.5, 15, "") + "]"));
        assertThat(viewing.numbers())
                .hasSize(135 + 105 - 30)
                .startsWith(Viewing.framesIn(30, "0-4 6-6.3").toArray(Integer[]::new))
                .endsWith(Viewing.framesIn(30, "12.5-15").toArray(Integer[]::new));
        assertThat(viewing.sizes()).containsExactly("320x180");
        assertThat(viewing.complaints()).isEmpty();
    }

    @Test
    void ntscHevcWithOpenGroupsInFragmentedMp4StaysExact() throws IOException {
        desk.store(
                "show",
                new Show()
                        .rate("60000/1001")
                        .codec("libx265")
                        .openGop()
                        .fragmentedMp4()
                        .film(7));
        assertThat(Viewing.of(desk.render(
                                json("{'parts': [" + clip(1.25, 6.1, "") + "], 'look': 'warm'}"), Container.MP4))
                        .faults(60_000 / 1001.0, "1.25-6.1", true))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {24, 50})
    void aNewRateShowsTheFrameThatIsDueAndHasNoSeam(int rate) throws IOException {
        desk.store("show", show);
        Viewing viewing = Viewing.of(desk.render("{'parts': [" + clip(0.7, 7.7, "") + "], 'fps': " + rate + "}"));
        assertThat(viewing.numbers())
                .isEqualTo(IntStream.range(0, 7 * rate)
                        .mapToObj(frame -> 21 + frame * 30 / rate)
                        .toList());
        assertThat(viewing.times().get(7 * rate - 1) - viewing.times().get(0)).isCloseTo(7 - 1.0 / rate, within(0.001));
    }

    @ParameterizedTest
    @ValueSource(strings = {"it's a \"file\": one, two\\three [4];%d.mp4", "show.mkv", "show.ts", "show.flv"})
    void aFileIsCutToTheFrameAndCopiedWhereItCanBe(String name) throws IOException {
        Path whole = Files.write(
                desk.folder.resolve("whole"),
                Bytes.concat(IntStream.range(0, 6)
                                .mapToObj(i -> Bytes.of(show.file(i)))
                                .toList())
                        .toArray());
        Tool.ffmpeg(List.of("-i", whole.toString(), "-c", "copy", "file:" + desk.folder.resolve(name)));
        JsonNode edit = json(
                "{'parts': [{'type': 'clip', 'start': 1.25, 'end': 7.51}, {'type': 'clip', 'start': 8.5, 'end': 11.2}], 'width': 320, 'height': 180}");
        edit.path("parts").forEach(part -> ((ObjectNode) part).put("src", name));
        assertThat(Viewing.of(desk.render(edit, Container.MP4)).faults(30, RANGES, true))
                .isEmpty();
        assertThat(desk.plan.copiedFrames()).isEqualTo(120 + 46 + 34);
    }

    @Test
    void aPlaylistIsFetchedOnlyWhereTheClipIs() throws IOException {
        try (LoopbackServer web = new LoopbackServer()) {
            web.putFinished("/show/", show);
            web.route("/show/0.ts", exchange -> LoopbackServer.reply(exchange, 404, ""));
            web.route("/show/9.ts", exchange -> LoopbackServer.reply(exchange, 404, ""));
            URI master = web.put(
                    "/master.m3u8",
                    "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\nnone.m3u8\n#EXT-X-STREAM-INF:BANDWIDTH=2\nshow/index.m3u8\n");
            String edit =
                    "{'parts': [{'type': 'clip', 'src': '" + master + "', 'start': 8.5, 'end': 11.2}], 'height': 90}";
            assertThat(Viewing.of(desk.render(edit)).faults(30, "8.5-11.2", true))
                    .isEmpty();

            desk.inputs = Inputs.none();
            assertThatThrownBy(() -> desk.render(edit))
                    .hasMessageContaining("parts[0].src cannot be fetched: 127.0.0.1 is not a public address");
        }
    }

    @Test
    void aPlaylistOnDiskNeedsNoEndButEverySegmentAndNoSourceIsWrittenOver() throws IOException {
        StringBuilder playlist = new StringBuilder("#EXTM3U\n");
        for (int i = 0; i < 3; i++) {
            playlist.append("#EXTINF:2,\n")
                    .append(Files.write(desk.folder.resolve("part " + i + ".ts"), show.file(i))
                            .getFileName())
                    .append('\n');
        }
        Path file = Files.writeString(desk.folder.resolve("live.m3u8"), playlist);
        String edit = "{'parts': [{'type': 'clip', 'src': 'live.m3u8', 'start': 1, 'end': 5}], 'height': 180}";
        assertThat(Viewing.of(desk.render(edit)).faults(30, "1-5", true)).isEmpty();
        Files.delete(desk.folder.resolve("part 1.ts"));
        assertThatThrownBy(() -> desk.render(edit)).hasMessageContaining("1.ts, but it is missing");
        desk.inputs = Inputs.anywhere(desk.folder, Optional.of(file));
        assertThatThrownBy(() -> desk.render(edit)).hasMessageContaining("is also the output");
    }

    @Test
    void anUploadedFileCannotLeadFfmpegToAnother() throws IOException {
        Path secret = Files.write(desk.folder.resolve("secret.ts"), show.file(0));
        for (String list : List.of(
                "ffconcat version 1.0\nfile secret.ts\n",
                "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXT-X-MEDIA-SEQUENCE:0\n#EXTINF:2,\n" + secret
                        + "\n#EXT-X-ENDLIST\n")) {
            Path upload = Files.writeString(desk.folder.resolve("upload"), list);
            desk.inputs = Inputs.guarded((place, src, spare) -> upload);
            assertThatThrownBy(() -> desk.render("[{'type': 'clip', 'src': 'asset:x', 'end': 1}]"))
                    .isInstanceOf(Problems.Found.class)
                    .hasMessageStartingWith(
                            list.startsWith("ffconcat")
                                    ? "parts[0].src has no video that ffmpeg can read"
                                    : "parts[0].src is ");
        }
    }

    @Test
    void aKilledFfmpegAndARestartChangeNoFrameAndRedoNoFinishedChunk() throws Exception {
        desk.store("show", show);
        JsonNode edit = json("{'parts': [" + clip(0, 12, "") + "], 'look': 'cool'}");
        List<String> expected = Viewing.hashes(desk.render(edit, Container.TS));
        Path work = desk.folder.resolve("resumed");
        desk.pool = new EncoderPool(1, List.of());
        try (Render first = desk.open(edit, Container.TS, work)) {
            first.plan();
            var unused = CompletableFuture.supplyAsync(
                    () -> catchThrowable(() -> first.writeTo(OutputStream.nullOutputStream())));
            await().pollInterval(Duration.ofMillis(5))
                    .atMost(Duration.ofMinutes(1))
                    .until(() -> ProcessHandle.current()
                            .children()
                            .filter(child -> runsIn(child, work))
                            .anyMatch(ProcessHandle::destroyForcibly));
            await().pollInterval(Duration.ofMillis(5))
                    .atMost(Duration.ofMinutes(1))
                    .until(() -> chunks(work) >= 2);
        }
        long kept = chunks(work);
        desk.log.clear();
        try (Render again = desk.open(edit, Container.TS, work)) {
            again.writeTo(work.resolve("video.ts"));
        }
        assertThat(Viewing.hashes(work.resolve("video.ts"))).isEqualTo(expected);
        assertThat(desk.log.stream().filter(line -> line.contains("libx264")).count())
                .isLessThanOrEqualTo(6 - kept);
    }

    @Test
    void theFirstEncoderThatWorksIsChosenAndSoftwareRedoesEveryChunkIfThatFailsMidway() throws IOException {
        desk.store("show", show);
        desk.image("clear.png", 2, 2, 0);
        JsonNode edit = json("{'parts': [" + clip(0, 6, "'overlay': {'src': 'clear.png'}") + "], 'look': 'cool'}");
        List<String> software = Viewing.hashes(desk.render(edit, Container.TS));
        List<String> other = List.of("-c:v", "libx264", "-preset", "ultrafast");
        Encoder absent = new Encoder("absent", List.of(), "format=nv12", List.of("-c:v", "h264_absent"));

        desk.pool = new EncoderPool(1, List.of(absent, new Encoder("working", List.of(), "format=nv12", other)));
        Path video = desk.render(edit, Container.TS);
        assertThat(desk.pool.info().hardwareEncoders())
                .map(probed -> probed.problem() == null)
                .containsExactly(false, true);
        assertThat(Viewing.of(video).faults(30, "0-6", true)).isEmpty();
        assertThat(Viewing.hashes(video)).doesNotContainAnyElementsOf(software);

        // It loses the frames from the third second on.
        desk.pool = new EncoderPool(1, List.of(new Encoder("failing", List.of(), "trim=end=13,format=nv12", other)));
        assertThat(Viewing.hashes(desk.render(edit, Container.TS))).isEqualTo(software);
        assertThat(desk.log).anyMatch(line -> line.startsWith(Render.FELL_BACK + "failing"));
    }

    private static boolean runsIn(ProcessHandle process, Path folder) {
        try {
            return Files.isSameFile(Path.of("/proc/" + process.pid() + "/cwd"), folder);
        } catch (IOException gone) {
            return false;
        }
    }

    private static long chunks(Path work) throws IOException {
        return DurableFiles.list(work).stream()
                .filter(file -> file.getFileName().toString().startsWith("chunk-"))
                .count();
    }
}
