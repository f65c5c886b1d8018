package aircheck.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Sbr;
import aircheck.media.container.AudioFrame;
import aircheck.media.container.Media;
import aircheck.media.container.TsWriter;
import aircheck.media.footage.MissingFootageException;
import aircheck.media.footage.Warning;
import aircheck.media.output.Container;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Tool;
import aircheck.simulator.show.Viewing;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a stream says of its audio holds for the whole cut. */
@Execution(ExecutionMode.CONCURRENT)
class AudioFormatTest {
    private static final String SOURCES = "-f lavfi -i testsrc2=s=160x90:r=30 -f lavfi -i sine=r=48000 ";
    private static final String X264 = " -t 6 -c:v libx264 -preset veryfast -g 60 -sc_threshold 0";
    private static final String HEADER = "profile sample_rate channels";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "-ac 6 -c:a ac3, LC 48000 6",
        "-ac 6 -c:a eac3 -hls_segment_type fmp4, LC 48000 6",
        "-ac 1 -ar 32000 -c:a mp2, LC 32000 1",
        "-ac 2 -c:a libopus, LC 48000 2",
        "-ac 2 -ar 44100 -c:a aac -hls_segment_options mpegts_flags=latm, LC 44100 2",
        "-af aformat=channel_layouts=quad -c:a aac, LC 48000 6"
    })
    void otherCodecsKeepTheirRateAndChannels(String audio, String expected) throws IOException {
        Path cut = new Recording(folder)
                .add(Probe.segments(folder, SOURCES + audio + X264))
                .cut("0.5-4.5", Container.MP4);

        assertThat(Probe.header(cut, "a", HEADER)).isEqualTo(expected);
        Probe.ffmpeg("-i " + cut + " -ac 1 " + folder.resolve("mono.wav"));
        double[] samples = Desk.samples(folder.resolve("mono.wav"));
        assertThat(IntStream.range(1, 39)
                        .mapToDouble(tenth -> Desk.level(samples, 440, tenth / 10.0))
                        .min()
                        .orElseThrow())
                .isGreaterThan(0.02);
    }

    @ParameterizedTest
    @EnumSource
    void furtherTracksAreKeptWithTheirLanguages(Container container) throws IOException {
        Recording recording = twoTracks();

        Path cut = recording.cut("0.5-4.5", container);

        assertTwoTracks(cut);
        assertThat(recording.warnings).isEmpty();
    }

    @Test
    void tracksAreFollowedByTheirLanguageWhenTheTableReordersThem() throws IOException {
        Path swapped = folder.resolve("swapped.ts");
        Recording recording = twoTracks();
        Probe.ffmpeg("-i " + folder.resolve("whole.ts") + " -map 0:v -map 0:a:1 -map 0:a:0 -c copy " + swapped);

        assertTwoTracks(recording
                .add(List.of(new Reel.Clip(Files.readAllBytes(swapped), Duration.ofSeconds(6))))
                .cut("4-10"));
    }

    /** ffmpeg describes such a layout in the first frame of the stream alone. */
    @Test
    void audioThatDoesNotDecodeIsAHoleAndNotSilence() throws IOException {
        Recording recording = new Recording(folder)
                .add(Probe.segments(folder, SOURCES + "-af aformat=channel_layouts=quad -c:a aac" + X264));

        assertThatThrownBy(() -> recording.cut("0.5-1.5 4.2-5.5"))
                .isInstanceOf(MissingFootageException.class)
                .hasMessageContaining("ffmpeg cannot decode its audio");
    }

    @Test
    void aRenderKeepsThemToo() throws IOException {
        twoTracks();

        assertTwoTracks(new Desk(folder).render("[" + Desk.clip(0.5, 4.5, "'fadeIn': 0.5") + "]"));
    }

    @ParameterizedTest
    @EnumSource(names = {"TS", "MP4", "MKV"})
    void heAacIsKeptWhereAllOfItIsCopied(Container container) throws IOException {
        Path cut = heAac(2).cut("0.5-4.5", container);

        assertThat(Probe.header(cut, "a", HEADER)).isEqualTo("HE-AAC 48000 2");
        assertThat(Viewing.of(cut).complaints()).isEmpty();
        assertThat(Viewing.of(cut).soundSeconds()).isCloseTo(4, within(0.05));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void heAacAfterATitleBecomesLowComplexityAtItsDecodedRate(int channels) throws IOException {
        heAac(channels);

        Path video = new Desk(folder).render("[{'type': 'gap', 'duration': 1}, " + Desk.clip(0.5, 4.5, "") + "]");

        assertThat(Probe.header(video, "a", HEADER)).isEqualTo("LC 48000 2");
        assertThat(Desk.level(Desk.samples(video), 440, 3)).isGreaterThan(0.05);
        assertThat(Viewing.of(video).complaints()).isEmpty();
    }

    @Test
    void heAacBesideOtherAudioBecomesLowComplexity() throws IOException {
        Path cut = heAac(2).add(Probe.segments(folder, SOURCES + "-ar 24000 -ac 2 -c:a aac" + X264))
                .cut("1-7.5", Container.TS);

        assertThat(Probe.header(cut, "a", HEADER)).isEqualTo("LC 48000 2");
        assertThat(Viewing.of(cut).sampleRates()).containsExactly(48_000);
    }

    @ParameterizedTest
    @CsvSource({"24000, 1", "24000, 2", "22050, 2", "16000, 2", "12000, 2", "8000, 2", "24000, 6"})
    void silenceCanStandAmongHeAac(int coreRate, int layout) throws IOException {
        AudioFormat format = AudioFormat.lowComplexity(coreRate, layout).withSbr(true);
        List<AudioFrame> frames = IntStream.range(0, 20)
                .mapToObj(i -> new AudioFrame(90_000 + format.ticks(i), format, Aac.silence(format)))
                .toList();
        Path file = Files.write(folder.resolve("silence.ts"), TsWriter.segment(List.of(), frames));

        Tool decoded = Probe.ffmpeg("-i " + file + " -f s16le -");

        assertThat(decoded.complaints()).isEmpty();
        assertThat(decoded.output()).hasSize(20 * 2048 * 2 * format.decoded().channels());
        ShortBuffer samples =
                ByteBuffer.wrap(decoded.output()).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
        assertThat(IntStream.range(0, samples.limit())
                        .map(i -> Math.abs(samples.get(i)))
                        .max()
                        .orElseThrow())
                .isLessThan(16);
        assertThat(Media.read(file).audio()).allMatch(frame -> frame.format().equals(format));
    }

    @Test
    void aSecondVideoTrackIsNamedInAWarning() throws IOException {
        Recording recording =
                new Recording(folder).add(Probe.segments(folder, SOURCES + "-map 0 -map 0 -map 1" + X264));

        recording.cut("0-2");

        assertThat(recording.warnings).containsExactly(Warning.VIDEO_TRACK);
    }

    private Recording twoTracks() throws IOException {
        Path whole = folder.resolve("whole.ts");
        Probe.ffmpeg(SOURCES
                + "-f lavfi -i sine=f=1000:r=48000 -map 0 -map 1 -map 2 -c:a:0 aac -c:a:1 ac3 -metadata:s:a:0 language=eng -metadata:s:a:1 language=deu"
                + X264 + " " + whole);
        return new Recording(folder).add(List.of(new Reel.Clip(Files.readAllBytes(whole), Duration.ofSeconds(6))));
    }

    private void assertTwoTracks(Path video) throws IOException {
        assertThat(Probe.show(video, "streams", "a"))
                .map(stream -> stream.at("/tags/language").asText())
                .containsExactly("eng", "deu");
        for (int track = 0; track < 2; track++) {
            Probe.ffmpeg("-i " + video + " -map 0:a:" + track + " " + folder.resolve("track.wav"));
            assertThat(Desk.level(Desk.samples(folder.resolve("track.wav")), track == 0 ? 440 : 1000, 3.5))
                    .isGreaterThan(0.1);
        }
    }

    /** ffmpeg has no encoder for it, so AAC-LC at 24 kHz is given SBR data. */
    private Recording heAac(int channels) throws IOException {
        List<Reel.Clip> clips = new ArrayList<>();
        for (Reel.Clip clip :
                Probe.segments(folder, SOURCES + "-ar 24000 -ac " + channels + " -c:a aac -flags:a +bitexact" + X264)) {
            Media media = Media.parse(clip.bytes());
            assertThat(media.audio()).noneMatch(frame -> frame.format().sbr());
            clips.add(new Reel.Clip(
                    TsWriter.segment(
                            media.frames(),
                            media.audio().stream()
                                    .map(frame -> new AudioFrame(
                                            frame.pts(), frame.format(), Sbr.withSilentData(frame.data())))
                                    .toList()),
                    clip.duration()));
        }
        return new Recording(folder).add(clips);
    }
}
