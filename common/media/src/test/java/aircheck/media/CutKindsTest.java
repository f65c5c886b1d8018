package aircheck.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import aircheck.media.footage.MissingFootageException;
import aircheck.media.output.Container;
import aircheck.media.plan.CutType;
import aircheck.media.preview.FrameImage;
import aircheck.media.preview.Waveform;
import aircheck.media.process.Ffmpeg;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Viewing;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Isolated("counts the ffmpeg processes of the whole JVM")
class CutKindsTest {
    private static final String RANGES = "1.25-5.51 6.5-7.2";

    @TempDir
    static Path folder;

    private static Recording h264;
    private static Recording hevc;

    @BeforeAll
    static void record() throws IOException {
        h264 = new Recording(Files.createDirectory(folder.resolve("h264"))).add(new Show(), 12);
        h264.drop(4);
        hevc = new Recording(Files.createDirectory(folder.resolve("hevc")))
                .add(new Show().codec("libx265").fragmentedMp4().openGop(), 8);
    }

    @ParameterizedTest
    @CsvSource({"SMART, MP4", "SMART, MKV", "MPEGTS, TS", "MPEGTS, MP4", "WEBM, WEBM"})
    void everyExactKindIsExactAsAFileAndAsAStream(CutType type, Container container) throws IOException {
        for (Recording recording : List.of(h264, hevc)) {
            assertThat(Viewing.of(recording.cut(recording.plan(RANGES, false), type, container))
                            .faults(30, RANGES, true))
                    .isEmpty();
            Path streamed = recording.stream(RANGES, type, container);
            assertThat(Viewing.of(streamed).faults(30, RANGES, true)).isEmpty();
        }
    }

    @Test
    void anMp4OfOneFrameShowsIt() throws IOException {
        assertThat(Viewing.of(h264.cut(h264.plan("3.01-3.04", false), CutType.SMART, Container.MP4))
                        .numbers())
                .containsExactly(91);
    }

    @Test
    void aRoughCutIsTheSegmentsThemselves() throws IOException {
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        Files.copy(h264.archive.file(h264.segments.get(1)), expected);
        Files.copy(h264.archive.file(h264.segments.get(2)), expected);
        assertThat(h264.cut(h264.plan("2.5-4.1", false), CutType.ROUGH, Container.TS))
                .hasBinaryContent(expected.toByteArray());
        assertThat(Viewing.of(h264.cut(h264.plan("2.5-4.1", false), CutType.ROUGH, Container.MP4))
                        .faults(30, "2-6", true))
                .isEmpty();
    }

    @Test
    void aReaderThatGivesUpEndsEveryFfmpeg() throws IOException {
        OutputStream hungUp = OutputStream.nullOutputStream();
        hungUp.close();
        try (Render cut = h264.open(h264.plan(RANGES, false), CutType.WEBM, Container.WEBM)) {
            assertThatThrownBy(() -> cut.writeTo(hungUp)).isInstanceOf(IOException.class);
        }
        await().until(() -> ProcessHandle.current().children().findAny().isEmpty());
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "3.5, 105", "3.51, 106", "3.95, 119", "3.99, 120", "7.99, 239"})
    void aStillIsTheFrameThatACutWouldBeginWith(String seconds, int number) throws IOException {
        for (Recording recording : List.of(h264, hevc)) {
            try (Ffmpeg ffmpeg = new Ffmpeg()) {
                Path png = Files.write(
                        folder.resolve("still.png"),
                        FrameImage.png(recording.index(), Recording.STREAM, Recording.at(seconds), ffmpeg));
                assertThat(Viewing.of(png).numbers()).containsExactly(number);
            }
        }
    }

    @Test
    void thereIsNoStillInAHole() {
        try (Ffmpeg ffmpeg = new Ffmpeg()) {
            assertThatThrownBy(() -> FrameImage.png(h264.index(), Recording.STREAM, Recording.at("9.5"), ffmpeg))
                    .isInstanceOf(MissingFootageException.class);
        }
    }

    @Test
    void aWaveformShowsBeepsSilenceAndHolesInTheirPlaces() throws IOException {
        try (Ffmpeg ffmpeg = new Ffmpeg()) {
            byte[] png = Waveform.png(h264.index(), Recording.STREAM, Recording.range("6-12"), 600, 64, ffmpeg);
            BufferedImage image = ImageIO.read(new ByteArrayInputStream(png));
            IntUnaryOperator bar = x -> (int)
                    IntStream.range(0, 64).filter(y -> image.getRGB(x, y) != 0).count();
            assertThat(IntStream.of(105, 505).map(bar)).allMatch(height -> height > 30);
            assertThat(IntStream.of(150, 550).map(bar)).containsOnly(1);
            assertThat(IntStream.range(203, 397).map(bar)).containsOnly(0);
        }
    }
}
