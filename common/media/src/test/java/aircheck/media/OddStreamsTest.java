package aircheck.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.NalUnit;
import aircheck.media.codec.VideoCodec;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import aircheck.media.container.TsWriter;
import aircheck.media.footage.MissingFootageException;
import aircheck.media.footage.Warning;
import aircheck.media.output.Container;
import aircheck.media.preview.FrameImage;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Tool;
import aircheck.simulator.show.Viewing;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Streams that the standards allow, or that real origins send, and that ffmpeg does not write. */
@Execution(ExecutionMode.CONCURRENT)
class OddStreamsTest {
    private static final Duration TWO_SECONDS = Duration.ofSeconds(2);
    private static final int VIDEO_PID = 0x100;
    private static final int AUDIO_PID = 0x101;
    private static final int MAP_PID = 0x1000;
    private static final String STILL =
            "-f lavfi -i testsrc2=s=160x90:r=30 -f lavfi -i sine=r=48000 -t 12 -vf select=not(between(t\\,2.01\\,7.99)) -fps_mode vfr -preset veryfast -force_key_frames 0,8,10 -c:a aac -aac_coder fast -bf ";
    private static Reel show;

    @TempDir
    Path folder;

    @BeforeAll
    static void film() throws IOException {
        show = new Show().film(8);
    }

    @Test
    void framesThatEndInTheNextSegmentAreWhole() throws IOException {
        List<List<byte[]>> segments =
                IntStream.range(0, 4).mapToObj(i -> packets(show.file(i))).toList();
        for (int i = 0; i < 3; i++) {
            for (int pid : List.of(VIDEO_PID, AUDIO_PID)) {
                List<byte[]> own = segments.get(i);
                int last = IntStream.range(0, own.size())
                        .filter(at -> pid(own.get(at)) == pid)
                        .max()
                        .orElseThrow();
                byte[] packet = own.get(last);
                int payload = (packet[3] & 0x20) == 0 ? 4 : 5 + (packet[4] & 0xFF);
                int split = Math.max(payload + 1, 184);
                own.set(last, packet(packet[1], packet, payload, split));
                segments.get(i + 1).add(3, packet(packet[1] & 0x1F, packet, split, 188));
            }
        }
        Recording whole = new Recording(Files.createDirectory(folder.resolve("whole"))).add(show.clips());

        assertThat(recording(segments).cut("0.5-7.5", Container.MP4))
                .hasSameBinaryContentAs(whole.cut("0.5-7.5", Container.MP4));
    }

    /** The jump comes in the middle of the second segment: at a keyframe or between two, and for either track or both. */
    @ParameterizedTest
    @CsvSource({
        "5000, 3, true, true",
        "-9, 3, true, true",
        "-0.5, 3.21, true, true",
        "0.8, 2.5, true, true",
        "40000, 3.9, true, true",
        "300, 3, false, true",
        "-300, 3, true, false"
    })
    void timestampsThatJumpInsideASegmentLoseNoFrame(double seconds, double at, boolean videoJumps, boolean audioJumps)
            throws IOException {
        Reel reel = new Show().gopSeconds(1).film(8);
        long from = Media.parse(reel.file(0)).firstPts().orElseThrow() + Math.round(at * 90_000);
        long jump = Math.round(seconds * 90_000);
        List<Reel.Clip> clips = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            Media media = Media.parse(reel.file(i));
            clips.add(new Reel.Clip(
                    TsWriter.segment(
                            media.frames().stream()
                                    .map(frame -> videoJumps && frame.dts() + 6000 >= from ? frame.shift(jump) : frame)
                                    .toList(),
                            media.audio().stream()
                                    .map(frame ->
                                            audioJumps && frame.pts() >= from ? frame.at(frame.pts() + jump) : frame)
                                    .toList()),
                    TWO_SECONDS));
        }

        assertThat(Viewing.of(new Recording(folder).add(clips).cut("0.5-7.5 2.7-3.95", Container.MP4))
                        .faults(30, "0.5-7.5 2.7-3.95", true))
                .isEmpty();
    }

    @Test
    void audioThatALaterTableAddsIsKept() throws IOException {
        byte[] mute = packets(new Show().mute().film(1).file(0)).stream()
                .filter(packet -> pid(packet) == MAP_PID)
                .findFirst()
                .orElseThrow();
        List<List<byte[]>> segments =
                IntStream.range(0, 3).mapToObj(i -> packets(show.file(i))).toList();
        segments.forEach(packets -> packets.add(packets.size() / 2, packets.set(2, mute)));

        assertThat(Viewing.of(recording(segments).cut("0.5-4.5")).faults(30, "0.5-4.5", true))
                .isEmpty();
    }

    @Test
    void segmentsWithoutTablesOrParameterSetsGoOnFromTheFirst() throws IOException {
        List<Reel.Clip> clips = new ArrayList<>(List.of(show.clips().get(0)));
        for (int i = 1; i < 4; i++) {
            Media media = Media.parse(show.file(i));
            List<Frame> bare = media.frames().stream()
                    .map(frame ->
                            frame.withData(NalUnit.byteStream(AccessUnit.split(VideoCodec.H264, frame.data()).stream()
                                    .filter(unit -> !unit.isParameterSet())
                                    .toList())))
                    .toList();
            clips.add(clip(packets(TsWriter.segment(bare, media.audio())).stream()
                    .filter(packet -> pid(packet) == VIDEO_PID || pid(packet) == AUDIO_PID)
                    .toList()));
        }

        assertThat(Viewing.of(new Recording(folder).add(clips).cut("4.5-7.5", Container.MP4))
                        .faults(30, "4.5-7.5", true))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"256, false, true", "257, true, false"})
    void aTrackThatIsDeclaredAndEmptyIsLeftOut(int emptyPid, boolean video, boolean audio) throws IOException {
        Path cut = recording(IntStream.range(0, 3)
                        .mapToObj(i -> packets(show.file(i)).stream()
                                .filter(packet -> pid(packet) != emptyPid)
                                .toList())
                        .toList())
                .cut("0.5-4.5", Container.MP4);

        assertThat(Probe.show(cut, "packets", "v")).hasSize(video ? 120 : 0);
        assertThat(Viewing.of(cut).soundSeconds()).isCloseTo(audio ? 4 : 0, within(0.1));
    }

    @Test
    void videoThatBeginsLateIsBlackUntilThenAndKeepsTheAudio() throws IOException {
        Recording recording = recording(IntStream.range(0, 4)
                .mapToObj(i -> packets(show.file(i)).stream()
                        .filter(packet -> i > 1 || pid(packet) != VIDEO_PID)
                        .toList())
                .toList());

        Viewing cut = Viewing.of(recording.cut("0.5-7.5", Container.MP4));

        assertThat(cut.numbers())
                .startsWith(0, 0)
                .endsWith(Viewing.framesIn(30, "4-7.5").toArray(Integer[]::new))
                .hasSize(107);
        assertThat(cut.beeps()).hasSize(7);
        assertThat(cut.secondsWithoutBeep(30)).isEmpty();
        assertThat(recording.warnings).containsExactly(Warning.NO_PICTURE);
        assertThat(Viewing.of(new Desk(folder).render("[" + Desk.clip(0.5, 7.5, "'fadeOut': 1") + "]"))
                        .numbers()
                        .size())
                .isCloseTo(210, within(2));
    }

    @Test
    void intraRefreshIsCutFromItsRecoveryPointsAndIsAHoleBeforeTheFirstIsComplete() throws IOException {
        Recording recording = new Recording(folder)
                .add(new Show()
                        .bFrames(0)
                        .encodedWith("-intra-refresh", "1", "-bsf:v", "dump_extra")
                        .splitWith("-bsf:v", "h264_mp4toannexb,dump_extra")
                        .film(10)
                        .clips());
        recording.drop(0);

        assertThat(Viewing.of(recording.cut("6.2-9.5", Container.MP4)).faults(30, "6.2-9.5", true))
                .isEmpty();
        assertThatThrownBy(() -> recording.cut("2-5"))
                .isInstanceOf(MissingFootageException.class)
                .hasMessageContaining("before its picture has been refreshed");
    }

    @ParameterizedTest
    @CsvSource({"image, false", "image, true", "gzip, false"})
    void segmentsInDisguiseAreCut(String disguise, boolean mp4) throws IOException {
        Show ac3 = new Show().sound("ac3", 48_000);
        Reel reel = (mp4 ? ac3.fragmentedMp4() : ac3).film(6);
        byte[] image = Probe.ffmpeg("-f lavfi -i testsrc2=s=64x64 -frames:v 1 -c:v png -f image2pipe -")
                .output();
        List<Reel.Clip> clips = new ArrayList<>();
        for (Reel.Clip clip : reel.clips()) {
            ByteArrayOutputStream stored = new ByteArrayOutputStream();
            stored.write(reel.init());
            try (OutputStream out = disguise.equals("gzip") ? new GZIPOutputStream(stored) : stored) {
                out.write(disguise.equals("image") ? image : new byte[0]);
                out.write(clip.bytes());
            }
            clips.add(new Reel.Clip(stored.toByteArray(), clip.duration()));
        }

        assertThat(Viewing.of(new Recording(folder).add(clips).cut("0.5-4.5")).faults(30, "0.5-4.5", true))
                .isEmpty();
    }

    /** The picture stands still from 2 s to 8 s. */
    @ParameterizedTest
    @CsvSource({"0, 3-10, 7, 61", "2, 3-10, 7, 61", "2, 1-5, 4, 31", "0, 4-6, 2, 1", "2, 1-9, 8, 61"})
    void aStillKeepsItsPictureAndItsAudio(int bFrames, String range, double seconds, int frames) throws IOException {
        Path cut = new Recording(folder)
                .add(Probe.segments(folder, STILL + bFrames))
                .cut(range, Container.MP4);

        assertThat(Probe.show(cut, "frames", "v")).hasSize(frames);
        assertThat(Probe.show(cut, "streams", "").stream()
                        .map(stream -> stream.path("duration").asDouble()))
                .hasSize(2)
                .allSatisfy(length -> assertThat(length).isCloseTo(seconds, within(0.03)));
        assertThat(Viewing.of(cut).complaints()).isEmpty();
    }

    @Test
    void aStillThatSpansSegmentsWithoutAnyFrameShowsItsPicture() throws IOException {
        Recording recording = recording(IntStream.range(0, 4)
                .mapToObj(i -> packets(show.file(i)).stream()
                        .filter(packet -> i == 0 || i == 3 || pid(packet) != VIDEO_PID)
                        .toList())
                .toList());

        Viewing inside = Viewing.of(recording.cut("4.4-5.4", Container.MP4));
        assertThat(inside.numbers()).containsExactly(59);
        assertThat(inside.soundSeconds()).isCloseTo(1, within(0.03));
        Viewing across = Viewing.of(recording.cut("1.5-7", Container.MP4));
        assertThat(across.numbers()).isEqualTo(Viewing.framesIn(30, "1.5-2 6-7"));
        assertThat(across.beeps()).hasSizeGreaterThanOrEqualTo(5);
        assertThat(across.times().get(15) - across.times().get(0)).isCloseTo(4.5, within(0.001));
        try (Ffmpeg ffmpeg = new Ffmpeg()) {
            assertThat(Viewing.of(Files.write(
                                    folder.resolve("frame.png"),
                                    FrameImage.png(recording.index(), Recording.STREAM, Recording.at("4.5"), ffmpeg)))
                            .numbers())
                    .containsExactly(59);
        }
    }

    @Test
    void anEffectOverAStillGetsFramesToShowOn() throws IOException {
        new Recording(folder).add(Probe.segments(folder, STILL + 0));

        List<int[]> frames =
                Desk.colours(new Desk(folder).render("[" + Desk.clip(3, 9, "'fadeIn': 2") + "]"), "iw:ih:0:0");

        assertThat(frames).hasSize(180);
        assertThat(frames.get(30)[1]).isCloseTo(frames.get(90)[1] / 2, within(6));
    }

    @Test
    void aFileWithOpenGopsThatEndsOnAKeyframeRenders() throws IOException {
        Probe.ffmpeg(
                "-f lavfi -i testsrc2=s=160x90:r=30 -frames:v 121 -preset veryfast -x264-params open-gop=1:keyint=60:min-keyint=60:scenecut=0:bframes=3:b-adapt=0 "
                        + folder.resolve("in.mp4"));

        for (String more : List.of("", ", 'start': 4", ", 'start': 1")) {
            Viewing viewing = Viewing.of(new Desk(folder)
                    .render("{'parts': [{'type': 'clip', 'src': 'in.mp4'" + more + "}], 'width': 160, 'height': 90}"));
            assertThat(viewing.numbers()).hasSize(more.isEmpty() ? 121 : more.endsWith("4") ? 1 : 91);
            assertThat(viewing.complaints()).isEmpty();
        }
    }

    /** GStreamer's muxer, with OpenH264's pictures. */
    @Test
    void aStreamOfAnotherEncoderAndMuxerIsExact() throws IOException {
        Path whole = Files.write(
                folder.resolve("show.ts"),
                clip(IntStream.range(0, 4)
                                .boxed()
                                .flatMap(i -> packets(show.file(i)).stream())
                                .toList())
                        .bytes());
        Probe.ffmpeg("-i " + whole + " -fps_mode passthrough -f rawvideo " + folder.resolve("show.yuv")
                + " -vn -c copy -bsf:a noise=drop=eq(n\\,0) " + folder.resolve("show.aac"));
        Tool gstreamer = Tool.run(Arguments.of(
                "timeout 120 gst-launch-1.0 -q mpegtsmux name=out ! filesink location=" + folder.resolve("gst.ts")
                        + " filesrc location=" + folder.resolve("show.yuv")
                        + " ! rawvideoparse width=320 height=180 framerate=30/1 format=i420"
                        + " ! openh264enc gop-size=45 bitrate=900000 slice-mode=n-slices num-slices=3 scene-change-detection=false ! h264parse ! queue ! out."
                        + " filesrc location=" + folder.resolve("show.aac") + " ! aacparse ! queue ! out."));
        assertThat(gstreamer.status()).as(gstreamer.log()).isZero();
        // Split at each keyframe, with no care for the tables or the audio.
        List<List<byte[]>> segments = new ArrayList<>(List.of(new ArrayList<>()));
        int keyframes = 0;
        for (byte[] packet : packets(Files.readAllBytes(folder.resolve("gst.ts")))) {
            if (pid(packet) == 0x41
                    && (packet[3] & 0x20) != 0
                    && packet[4] != 0
                    && (packet[5] & 0x40) != 0
                    && keyframes++ > 0) {
                segments.add(new ArrayList<>());
            }
            segments.get(segments.size() - 1).add(packet);
        }
        assertThat(segments).hasSize(6);
        Recording recording = new Recording(folder)
                .add(segments.stream()
                        .map(packets -> new Reel.Clip(clip(packets).bytes(), Duration.ofMillis(1500)))
                        .toList());

        for (Container container : List.of(Container.TS, Container.MP4)) {
            assertThat(Viewing.of(recording.cut("0.69-7.29", container)).faults(30, "0.69-7.29", true))
                    .isEmpty();
        }
        assertThat(recording.copiedFrames(recording.cut("0.7-7.3"))).isGreaterThan(150);
    }

    private Recording recording(List<List<byte[]>> segments) throws IOException {
        return new Recording(folder)
                .add(segments.stream().map(OddStreamsTest::clip).toList());
    }

    private static Reel.Clip clip(List<byte[]> packets) {
        return new Reel.Clip(
                Bytes.concat(packets.stream().map(Bytes::of).toList()).toArray(), TWO_SECONDS);
    }

    private static List<byte[]> packets(byte[] ts) {
        return new ArrayList<>(IntStream.range(0, ts.length / 188)
                .mapToObj(i -> Arrays.copyOfRange(ts, 188 * i, 188 * i + 188))
                .toList());
    }

    /** One with the PID of another, and a part of its payload. */
    private static byte[] packet(int second, byte[] other, int from, int to) {
        ByteBuffer packet = ByteBuffer.allocate(188)
                .put(new byte[] {0x47, (byte) second, other[2], (byte) (other[3] | 0x30), (byte) (183 - (to - from))});
        return packet.position(188 - (to - from)).put(other, from, to - from).array();
    }

    private static int pid(byte[] packet) {
        return ((packet[1] & 0x1F) << 8) | (packet[2] & 0xFF);
    }
}
