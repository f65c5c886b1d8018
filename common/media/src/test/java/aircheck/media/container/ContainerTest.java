package aircheck.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.FrameKind;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoCoding;
import aircheck.media.codec.VideoFormat;
import aircheck.model.ContentHash;
import aircheck.simulator.show.Samples;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Tool;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ContainerTest {
    private static final Map<String, byte[]> FILMED = new HashMap<>();

    @Property(seed = "21", tries = 200)
    void whatIsWrittenIsReadBackAcrossTheWrap(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        long start = (1L << 33) - random.nextInt(100_000) - 1;
        List<Frame> frames = new ArrayList<>();
        List<AudioFrame> sound = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            byte[] data = new byte[12 + random.nextInt(600)];
            Arrays.fill(data, (byte) (i + 2));
            System.arraycopy(new byte[] {0, 0, 0, 1, 9, 16, 0, 0, 1, (byte) (i == 0 ? 5 : 1)}, 0, data, 0, 10);
            frames.add(new Frame(
                    start + i * 3000L + (i == 0 ? 0 : random.nextInt(3) * 3000L),
                    start + i * 3000L,
                    i == 0 ? FrameKind.KEY : FrameKind.DEPENDENT,
                    VideoCoding.H264,
                    Bytes.of(data)));
            sound.add(new AudioFrame(
                    start + i * 3840L - i % 2 * 1920L,
                    AudioFormat.STEREO_48K,
                    Bytes.of(Arrays.copyOf(data, 1 + random.nextInt(400)))));
        }
        Media read = Media.parse(TsWriter.segment(frames, sound));
        assertThat(read.frames())
                .map(ContainerTest::describe)
                .isEqualTo(frames.stream().map(ContainerTest::describe).toList());
        assertThat(read.audio())
                .map(ContainerTest::describe)
                .isEqualTo(sound.stream().map(ContainerTest::describe).toList());
    }

    @Property(seed = "22", tries = 3000)
    void damagedSegmentsAreReadOrRefusedButNeverCrash(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        byte[] whole =
                filmed(List.of("ts", "mp4", "hevc ts", "hevc mp4", "packed").get(random.nextInt(5)));
        byte[] damaged = Arrays.copyOf(whole, random.nextBoolean() ? whole.length : 1 + random.nextInt(whole.length));
        for (int i = random.nextInt(12); i > 0; i--) {
            // Most damage goes to the headers at the front, where it matters.
            damaged[random.nextInt(random.nextInt(4) > 0 ? Math.min(2500, damaged.length) : damaged.length)] =
                    (byte) random.nextInt();
        }
        assertThat(catchThrowable(() -> Media.parse(damaged).videoFormat()))
                .satisfiesAnyOf(
                        thrown -> assertThat(thrown).isNull(),
                        thrown -> assertThat(thrown).isInstanceOf(DamagedMediaException.class));
    }

    @ParameterizedTest
    @CsvSource({"ts, H264, false", "mp4, H264, true", "hevc ts, HEVC, false", "hevc mp4, HEVC, true"})
    void theEndsOfAFileTellItsShape(String kind, VideoCodec codec, boolean mp4, @TempDir Path folder)
            throws IOException {
        SegmentFormat shape = SegmentFormat.of(Files.write(folder.resolve("segment"), filmed(kind)));
        assertThat(shape.video()).isEqualTo(VideoFormat.of(codec, 322, 182));
        assertThat(shape.audio().get(0).format()).isEqualTo(AudioFormat.lowComplexity(44_100, 2));
        assertThat(shape.isMp4()).isEqualTo(mp4);
        assertThat(shape.firstPts())
                .isEqualTo(Media.parse(filmed(kind)).firstPts().orElseThrow());
    }

    @Test
    void packedAudioIsTimedByItsTag() throws IOException {
        assertThat(Media.parse(filmed("packed")).audio()).map(AudioFrame::pts).containsExactly(900_000L, 901_920L);
    }

    @Test
    void readsAStreamWithRubbishBeforeItAndItsTablesLast() throws IOException {
        byte[] whole = filmed("ts");
        int tables = 3 * TsPackets.SIZE;
        byte[] odd = ByteBuffer.allocate(5 + whole.length)
                .put(new byte[5])
                .put(whole, tables, whole.length - tables)
                .put(whole, 0, tables)
                .array();
        assertThat(Media.parse(odd).frames())
                .map(ContainerTest::describe)
                .isEqualTo(Media.parse(whole).frames().stream()
                        .map(ContainerTest::describe)
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7})
    void silenceDecodesInEveryLayout(int layout, @TempDir Path folder) throws IOException {
        AudioFormat format = AudioFormat.lowComplexity(48_000, layout);
        List<AudioFrame> frames = IntStream.range(0, 50)
                .mapToObj(i -> new AudioFrame(90_000 + format.ticks(i), format, Aac.silence(format)))
                .toList();
        Path file = Files.write(folder.resolve("silence.ts"), TsWriter.segment(List.of(), frames));
        Tool decoded = Tool.ffmpeg(List.of("-i", file.toString(), "-f", "s16le", "-"));
        assertThat(decoded.complaints()).isEmpty();
        assertThat(decoded.output()).hasSize(50 * 1024 * 2 * format.channels()).containsOnly(0);
    }

    @ParameterizedTest
    @CsvSource({
        "id3-metadata.ts, 0, true",
        "id3.ts, 416, false",
        "sample_h264_no_access_unit_delimiters.ts, 640, false",
        "test-middle-pat-pmt.ts, 864, true"
    })
    void readsOddRealSegments(String name, int width, boolean sound) throws IOException {
        Path file = Samples.path("video/singles/" + name);
        assumeTrue(Files.exists(file), "the sample data is not here");
        SegmentFormat shape = SegmentFormat.of(file);
        assertThat(shape.video() == null ? 0 : shape.video().width()).isEqualTo(width);
        assertThat(!shape.audio().isEmpty()).isEqualTo(sound);
    }

    private static String describe(Frame frame) {
        return frame.pts() + " " + frame.dts() + " " + frame.kind() + " "
                + ContentHash.of(frame.data().toArray());
    }

    private static String describe(AudioFrame frame) {
        return frame.pts() + " " + frame.format() + " "
                + ContentHash.of(frame.data().toArray());
    }

    private static synchronized byte[] filmed(String kind) throws IOException {
        if (!FILMED.containsKey(kind)) {
            Show show = new Show()
                    .size(322, 182)
                    .sound("aac", 44_100)
                    .codec(kind.startsWith("hevc") ? "libx265" : "libx264");
            FILMED.put(
                    kind,
                    kind.equals("packed")
                            ? packedAudio()
                            : (kind.endsWith("mp4") ? show.fragmentedMp4() : show)
                                    .film(1)
                                    .file(0));
        }
        return FILMED.get(kind).clone();
    }

    private static byte[] packedAudio() {
        byte[] owner = "com.apple.streaming.transportStreamTimestamp\0".getBytes(ISO_8859_1);
        byte[] frame = Aac.adts(AudioFormat.STEREO_48K, Bytes.of(new byte[9]));
        return ByteBuffer.allocate(20 + owner.length + 8 + 2 * frame.length)
                .put("ID3\4\0\0".getBytes(ISO_8859_1))
                .putInt(10 + owner.length + 8)
                .put("PRIV".getBytes(ISO_8859_1))
                .putInt(owner.length + 8)
                .putShort((short) 0)
                .put(owner)
                .putLong(900_000)
                .put(frame)
                .put(frame)
                .array();
    }
}
