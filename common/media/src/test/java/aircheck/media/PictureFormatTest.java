package aircheck.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Comparator.comparingLong;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.NalUnit;
import aircheck.media.codec.Sei;
import aircheck.media.codec.VideoCodec;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import aircheck.media.container.TsWriter;
import aircheck.media.footage.Warning;
import aircheck.media.output.Container;
import aircheck.media.plan.CutType;
import aircheck.media.preview.FrameImage;
import aircheck.media.process.Ffmpeg;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Viewing;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What a stream says of its pictures holds for every frame of a cut, and for its container's header. */
@Execution(ExecutionMode.CONCURRENT)
class PictureFormatTest {
    private static final String X264 = " -c:v libx264 -preset veryfast -g 60 -sc_threshold 0";
    private static final String BT709 = ",setparams=color_primaries=bt709:color_trc=bt709:colorspace=bt709";
    private static final String PQ =
            ",format=yuv420p10le,setparams=range=tv:color_primaries=bt2020:color_trc=smpte2084:colorspace=bt2020nc";
    private static final String HDR10 = PQ
            + " -c:v libx265 -preset ultrafast -x265-params log-level=none:chromaloc=2:keyint=60:scenecut=0:repeat-headers=1:max-cll=900,300:master-display=G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(10000000,50)";
    /** The white of SDR, as PQ has it. */
    private static final String PQ_WHITE =
            "-f lavfi -i color=s=160x96:r=30 -t 4 -vf format=yuv420p10le,lutyuv=y=573:u=512:v=512";

    private static final String COLOURS = "color_range color_space color_transfer color_primaries";

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void fullRangeAndColourTagsAndPixelShapeAreKept(Container container) throws IOException {
        Recording recording =
                record("-f lavfi -i color=white:s=120x96:r=30 -t 6 -vf scale=out_range=pc,format=yuvj420p,setsar=4/3"
                        + BT709 + X264);

        Path cut = recording.cut("0.5-4.55", container);

        assertThat(Probe.frames(cut, "color_range color_space")).containsExactly("pc bt709");
        assertThat(Probe.header(cut, "v", COLOURS + " sample_aspect_ratio")).isEqualTo("pc bt709 bt709 bt709 4:3");
        assertThat(Probe.ffmpeg("-i " + cut + " -vf crop=2:2,extractplanes=y -fps_mode passthrough -f rawvideo -")
                        .output())
                .hasSize(4 * 122)
                .containsOnly(255);
    }

    @Test
    void aFadeInFullRangeReachesBothBlackAndWhite() throws IOException {
        record("-f lavfi -i color=white:s=160x96:r=30 -t 4 -vf scale=out_range=pc,format=yuvj420p" + X264);

        byte[] luma = Probe.ffmpeg("-i " + new Desk(folder).render("[" + Desk.clip(0, 4, "'fadeIn': 1") + "]")
                        + " -vf crop=2:2,extractplanes=y -f rawvideo -")
                .output();

        assertThat(new int[] {luma[0] & 0xFF, luma[4 * 45] & 0xFF, luma[4 * 90] & 0xFF})
                .containsExactly(0, 255, 255);
    }

    @Test
    void anOverlayAndAFileOfAnotherMatrixKeepTheirColours() throws IOException {
        record("-f lavfi -i testsrc2=s=160x96:r=30 -t 2 -vf null" + BT709 + X264);
        Desk desk = new Desk(folder);
        Probe.ffmpeg("-loop 1 -r 30 -i " + desk.image("green.png", 160, 96, 0xFF20C040)
                + " -t 1 -vf scale=out_color_matrix=bt601,format=yuv420p,setparams=colorspace=smpte170m" + X264 + " "
                + folder.resolve("sd.mp4"));

        Path video = desk.render("[" + Desk.clip(0, 2, "'overlay': {'src': 'green.png', 'start': 1}")
                + ", {'type': 'clip', 'src': 'sd.mp4'}, {'type': 'gap', 'src': 'green.png', 'duration': 1}]");

        assertThat(Probe.frames(video, "color_space")).containsExactly("bt709");
        for (int frame : List.of(45, 75, 105)) {
            Probe.assertNear(Probe.colour(video, frame, "bt709"), 32, 192, 64);
        }
    }

    @Test
    void anamorphicFootageKeepsItsShapeInRendersAndImages() throws IOException {
        Recording recording = record("-f lavfi -i testsrc2=s=240x180:r=30 -t 4 -vf setsar=4/3" + X264);
        Desk desk = new Desk(folder);

        assertThat(Probe.frames(
                        desk.render("[" + Desk.clip(0.5, 3.5, "'fadeIn': 1") + ", {'type': 'gap', 'duration': 0.2}]"),
                        "width height sample_aspect_ratio"))
                .containsExactly("240 180 4:3");
        assertThat(Probe.frames(
                        desk.render("{'parts': [" + Desk.clip(0.5, 1, "") + "], 'height': 360}"),
                        "width height sample_aspect_ratio"))
                .containsExactly("640 360 1:1");
        try (Ffmpeg ffmpeg = new Ffmpeg()) {
            for (byte[] image : List.of(
                    FrameImage.jpeg(recording.index(), Recording.STREAM, Recording.at("1"), 180, ffmpeg),
                    FrameImage.png(recording.index(), Recording.STREAM, Recording.at("1"), ffmpeg))) {
                assertThat(ImageIO.read(new ByteArrayInputStream(image)).getWidth())
                        .isEqualTo(320);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"tff, libx264, 1", "bff, libx264, 0", "tff, mpeg2video, 1"})
    void interlacingIsKeptOrElseRemoved(String order, String encoder, int topFirst) throws IOException {
        Recording recording = record("-f lavfi -i testsrc2=s=160x96:r=60 -t 6 -vf interlace=scan=" + order
                + ":lowpass=off -c:v " + encoder + " -g 60 -b:v 1M -flags +ildct+ilme");

        Path cut = recording.cut("0.5-4.55", Container.MP4);

        assertThat(Probe.frames(cut, "interlaced_frame top_field_first")).containsExactly("1 " + topFirst);
        assertThat(Probe.header(cut, "v", "field_order")).isEqualTo(topFirst == 1 ? "tt" : "bb");
        Path webm = recording.cut("0.5-1.5", Container.WEBM);
        String combing = Probe.ffmpeg("-i " + webm + " -vf idet -f null -").log();
        assertThat(Integer.parseInt(combing.replaceFirst(
                        "(?s).*Single frame detection:[^\\n]*? " + order.toUpperCase(Locale.ROOT) + ": *(\\d+).*",
                        "$1")))
                .isLessThan(8);
        assertThat(Viewing.of(webm).numbers()).hasSize(30);
    }

    @ParameterizedTest
    @EnumSource(names = {"TS", "MP4", "MKV"})
    void hdrMetadataIsOnEveryKeyframe(Container container) throws IOException {
        Path cut = record("-f lavfi -i testsrc2=s=160x96:r=30 -t 6 -vf null" + HDR10)
                .cut("0.5-4.55", container);

        assertThat(Probe.frames(cut, "chroma_location pix_fmt " + COLOURS))
                .containsExactly("topleft yuv420p10le tv bt2020nc smpte2084 bt2020");
        assertThat(Probe.show(cut, "frames", "v"))
                .filteredOn(frame -> frame.path("key_frame").asInt() == 1)
                .hasSizeGreaterThan(2)
                .allMatch(frame -> frame.findPath("max_content").asInt() == 900
                        && frame.findPath("max_luminance").asText().equals("10000000/10000"));
        assertThat(container == Container.TS
                        || Probe.show(cut, "streams", "v")
                                        .get(0)
                                        .findPath("max_content")
                                        .asInt()
                                == 900)
                .isTrue();
    }

    /** x264 does that to its first frames when ffmpeg changes the order under it. */
    @Test
    void aTimingMessageThatContradictsThePictureDoesNotDecideTheFieldOrder() throws IOException {
        List<Reel.Clip> clips = new ArrayList<>();
        for (Reel.Clip clip : Probe.segments(
                folder,
                "-f lavfi -i testsrc2=s=160x96:r=60 -t 2 -vf interlace=scan=bff -flags +ildct -x264-params bff=1"
                        + X264)) {
            clips.add(new Reel.Clip(
                    TsWriter.segment(
                            Media.parse(clip.bytes()).frames().stream()
                                    .map(frame -> {
                                        AccessUnit unit = AccessUnit.of(VideoCodec.H264, frame.data());
                                        NalUnit topFirst = new Sei(1, Bytes.ofHex("32")).toUnit(VideoCodec.H264);
                                        return frame.withData(unit.withHead(Stream.concat(
                                                        unit.head().stream().filter(other -> !other.isSei()),
                                                        Stream.of(topFirst))
                                                .toList()));
                                    })
                                    .toList(),
                            List.of()),
                    clip.duration()));
        }

        assertThat(Probe.frames(new Recording(folder).add(clips).cut("0.5-1.5"), "interlaced_frame top_field_first"))
                .containsExactly("1 0");
    }

    @Test
    void hdrInAnotherCodecKeepsItsDepth() throws IOException {
        Recording recording =
                record(PQ_WHITE + PQ + " -c:v libvpx-vp9 -deadline realtime -g 60 -hls_segment_type fmp4");

        Path cut = recording.cut("0.5-3.5", Container.MP4);

        assertThat(Probe.frames(cut, "pix_fmt color_space")).containsExactly("yuv420p10le bt2020nc");
        assertThat(Viewing.of(cut).numbers()).hasSize(90);
    }

    @Test
    void hdrAmongSdrIsToneMappedAndSdrAmongHdrIsNotBlinding() throws IOException {
        Recording recording = record(PQ_WHITE + HDR10)
                .add(Probe.segments(folder, "-f lavfi -i color=white:s=160x96:r=30 -t 4 -vf null" + BT709 + X264));

        Path sdr = recording.cut("3-8", Container.MP4);
        assertThat(Probe.frames(sdr, "pix_fmt " + COLOURS)).containsExactly("yuv420p tv bt709 bt709 bt709");
        Probe.assertNear(Probe.colour(sdr, 10, "bt709"), 235, 235, 235);
        assertThat(recording.warnings).containsExactly(Warning.TONE_MAPPED);

        Path hdr = recording.cut("0-5", Container.MP4);
        assertThat(Probe.frames(hdr, "pix_fmt color_transfer")).containsExactly("yuv420p10le smpte2084");
        Probe.assertNear(Probe.colour(hdr, 140, "bt2020"), 148, 148, 148);
        try (Ffmpeg ffmpeg = new Ffmpeg()) {
            assertThat(ImageIO.read(new ByteArrayInputStream(FrameImage.png(
                                            recording.index(), Recording.STREAM, Recording.at("1"), ffmpeg)))
                                    .getRGB(9, 9)
                            & 0xFF)
                    .isCloseTo(235, within(6));
        }
    }

    @Test
    void everyEffectWorksOnHdr() throws IOException {
        record(PQ_WHITE + HDR10);
        Desk desk = new Desk(folder);
        desk.image("white.png", 160, 96, 0xFFFFFFFF);
        Files.writeString(folder.resolve("words.srt"), "1\n00:00:00,000 --> 00:00:09,000\nWords\n");

        Path video = desk.render("{'parts': ["
                + Desk.clip(
                        0,
                        2,
                        "'fadeIn': 0.3, 'overlay': {'src': 'white.png', 'start': 1}, 'transition': {'type': 'fade', 'duration': 0.5}")
                + ", {'type': 'gap', 'src': 'white.png', 'duration': 1}], 'captions': 'words.srt'}");

        assertThat(Probe.frames(video, "pix_fmt color_transfer")).containsExactly("yuv420p10le smpte2084");
        for (int frame : List.of(20, 40, 52, 70)) {
            Probe.assertNear(Probe.colour(video, frame, "bt2020"), 148, 148, 148);
        }
    }

    @ParameterizedTest
    @CsvSource({"MP4, 320 180", "TS, 180 320", "MKV, 180 320"})
    void rotationIsDeclaredOrElseApplied(Container container, String storedSize) throws IOException {
        Reel reel = new Show().mute().fragmentedMp4().film(4);
        List<Reel.Clip> turned = new ArrayList<>();
        for (int i = 0; i < 2; i++) {
            ByteBuffer file = ByteBuffer.wrap(reel.file(i));
            int header = new String(reel.file(i), ISO_8859_1).indexOf("tkhd");
            file.position(header + (file.get(header + 4) == 1 ? 56 : 44))
                    .putInt(0)
                    .putInt(0x10000)
                    .putInt(0)
                    .putInt(-0x10000)
                    .putInt(0);
            turned.add(new Reel.Clip(file.array(), Duration.ofSeconds(2)));
        }

        Path cut = new Recording(folder).add(turned).cut("0.5-3.55", container);

        assertThat(Probe.frames(cut, "width height")).containsExactly(storedSize);
        Path back = folder.resolve("back.mkv");
        Probe.ffmpeg("-i " + cut + " -vf transpose=cclock -fps_mode passthrough -c:v ffv1 " + back);
        assertThat(Viewing.of(back).numbers()).isEqualTo(Viewing.framesIn(30, "0.5-3.55"));
    }

    @Test
    void rotationThatTheFramesDeclareMovesIntoTheHeader() throws IOException {
        Recording recording = new Recording(folder)
                .add(withMessages(new Show().mute().film(4), number -> new Sei(47, Bytes.ofHex("180009"))));

        Path cut = recording.cut("0.5-3.55", Container.MP4);

        assertThat(Probe.show(cut, "streams", "v").get(0).findPath("rotation").asInt())
                .isEqualTo(-90);
        assertThat(Viewing.of(cut).sizes()).containsExactly("180x320");
    }

    @ParameterizedTest
    @CsvSource({"libx264, SMART", "libx265, SMART", "libx265, MPEGTS"})
    void everyFrameKeepsItsOwnCaptions(String encoder, CutType type) throws IOException {
        Recording recording =
                new Recording(folder).add(withMessages(new Show().codec(encoder).film(6), PictureFormatTest::captions));

        Path cut = recording.cut(recording.plan("0.5-4.55", false), type, Container.TS);

        assertThat(Media.read(cut).frames().stream()
                        .sorted(comparingLong(Frame::pts))
                        .flatMap(frame -> frame.messages().stream())
                        .filter(Sei::isCaptions))
                .isEqualTo(Viewing.framesIn(30, "0.5-4.55").stream()
                        .map(PictureFormatTest::captions)
                        .toList());
        assertThat(Probe.show(cut, "frames", "v"))
                .allMatch(frame -> frame.toString().contains("A53"));
        recording.cut("1-1.2", Container.WEBM);
        assertThat(recording.warnings).containsExactly(Warning.CAPTIONS_IN_WEBM);
    }

    /** Gives each frame a message, by its number. */
    private static List<Reel.Clip> withMessages(Reel reel, IntFunction<Sei> messages) throws IOException {
        long origin = Media.parse(reel.file(0)).firstPts().orElseThrow();
        List<Reel.Clip> clips = new ArrayList<>();
        for (int i = 0; i < reel.clips().size(); i++) {
            Media media = Media.parse(reel.file(i));
            clips.add(new Reel.Clip(
                    TsWriter.segment(
                            media.frames().stream()
                                    .map(frame -> {
                                        AccessUnit unit = AccessUnit.of(frame.codec(), frame.data());
                                        List<NalUnit> head = new ArrayList<>(unit.head());
                                        head.add(messages.apply((int) ((frame.pts() - origin) / 3000))
                                                .toUnit(frame.codec()));
                                        return frame.withData(unit.withHead(head));
                                    })
                                    .toList(),
                            media.audio()),
                    Duration.ofSeconds(2)));
        }
        return clips;
    }

    private static Sei captions(int number) {
        return new Sei(4, Bytes.ofHex("b500314741393403c1fffc" + HexFormat.of().toHexDigits((short) number) + "ff"));
    }

    private Recording record(String words) throws IOException {
        return new Recording(folder).add(Probe.segments(folder, words));
    }
}
