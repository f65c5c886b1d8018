package aircheck.media;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.FrameKind;
import aircheck.media.codec.ParameterSetTable;
import aircheck.media.codec.Sei;
import aircheck.media.codec.TrackConfig;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoCoding;
import aircheck.media.container.AudioFrame;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import aircheck.media.container.TsWriter;
import aircheck.media.footage.TimestampRepair;
import aircheck.media.footage.Timestamps;
import aircheck.simulator.show.Show;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Any bytes give frames or a named error. */
class DamagedFootageTest {
    private static final Map<Integer, byte[]> FILMED = new ConcurrentHashMap<>();
    private static final List<Supplier<Show>> SHOWS = List.of(
            Show::new,
            () -> new Show().fragmentedMp4(),
            () -> new Show().codec("libx265").openGop().sound("aac", 24_000),
            () -> new Show().codec("libx265").fragmentedMp4(),
            () -> new Show().codec("mpeg2video").sound("ac3", 48_000),
            () -> new Show().encodedWith("-flags", "+ildct", "-intra-refresh", "1"));

    @Property(seed = "41", tries = 6000)
    void readingEndsWithFramesOrANamedError(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        int show = random.nextInt(SHOWS.size());
        if (!FILMED.containsKey(show)) {
            FILMED.put(
                    show,
                    SHOWS.get(show)
                            .get()
                            .size(64, 48)
                            .gopSeconds(0.25)
                            .bitrate("30k")
                            .film(0.6)
                            .file(0));
        }
        byte[] whole = FILMED.get(show);
        byte[] damaged = damage(
                whole[0] == 0x47 && show != 4 && random.nextBoolean()
                        ? new Repacketiser(seed).rewrite(whole)
                        : whole.clone(),
                random);

        Throwable thrown = catchThrowable(() -> {
            Media media = new TimestampRepair()
                    .repair(Media.parse(damaged), Duration.ofMillis(600))
                    .media();
            media.videoFormat();
            ParameterSetTable table = new ParameterSetTable(requireNonNullElse(media.videoCodec(), VideoCodec.H264));
            for (Frame frame : media.frames()) {
                frame.messages().forEach(Sei::isCaptions);
                table.admits(frame.ownParameterSets());
            }
            assertThat(Timestamps.ofFrames(media.frames()).stream().boxed()).doesNotHaveDuplicates();
        });

        if (thrown != null) {
            assertThat(thrown).isInstanceOf(DamagedMediaException.class);
        }
    }

    /** Each would take hours, or all the memory, in a reader that went over its input again for each part of it. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "47",
                "00",
                "000001",
                "0000010980",
                "fff15080011ffc00",
                "000000086d6f6f66",
                "0000000066747970",
                "474000100000b0"
            })
    void aLargeFileOfOnePatternIsRefusedOrEmpty(String hex) throws IOException {
        byte[] pattern = HexFormat.of().parseHex(hex);
        byte[] repeated = new byte[8 << 20];
        IntStream.range(0, repeated.length).forEach(i -> repeated[i] = pattern[i % pattern.length]);
        Bytes payload = Bytes.of(repeated.clone());
        AudioFormat adts = AudioFormat.of(TrackConfig.Ts.ADTS);

        assertThatThrownBy(() -> Media.parse(repeated)).isInstanceOf(DamagedMediaException.class);
        for (byte[] wrapped : List.of(
                TsWriter.segment(List.of(new Frame(0, 0, FrameKind.KEY, VideoCoding.H264, payload)), List.of()),
                TsWriter.segment(List.of(), List.of(new AudioFrame(0, adts, payload))))) {
            assertThat(catchThrowable(
                            () -> assertThat(Media.parse(wrapped).videoFormat()).isNull()))
                    .satisfiesAnyOf(
                            thrown -> assertThat(thrown).isNull(),
                            thrown -> assertThat(thrown).isInstanceOf(DamagedMediaException.class));
        }
    }

    private static byte[] damage(byte[] bytes, Random random) {
        for (int i = random.nextInt(16); i > 0; i--) {
            int at = random.nextInt(random.nextBoolean() ? Math.min(2500, bytes.length) : bytes.length);
            int length = Math.min(bytes.length - at, 1 + random.nextInt(random.nextBoolean() ? 4 : 400));
            switch (random.nextInt(5)) {
                case 0 ->
                    Arrays.fill(bytes, at, at + Math.min(8, length), (byte)
                            List.of(0, 0xFF, 0x7F, 0x80).get(random.nextInt(4)).intValue());
                case 1 -> System.arraycopy(bytes, random.nextInt(bytes.length - length + 1), bytes, at, length);
                case 2 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
                default -> bytes[at] = (byte) random.nextInt();
            }
        }
        return random.nextInt(4) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
    }
}
