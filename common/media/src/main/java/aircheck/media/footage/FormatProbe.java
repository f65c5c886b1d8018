package aircheck.media.footage;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.ColorFormat;
import aircheck.media.codec.FieldOrder;
import aircheck.media.codec.HdrMetadata;
import aircheck.media.codec.PixelAspect;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoCoding;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.AudioFrame;
import aircheck.media.container.Frame;
import aircheck.media.container.TrackFile;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Asks ffprobe for the format of what only ffmpeg can read, once for each kind. */
final class FormatProbe {
    /** ffmpeg's names for the code points of H.273, in their order. */
    private static final List<String> PRIMARIES =
            Arguments.of("- bt709 - - bt470m bt470bg smpte170m smpte240m film bt2020 smpte428 smpte431 smpte432");

    private static final List<String> TRANSFERS = Arguments.of(
            "- bt709 - - bt470m bt470bg smpte170m smpte240m linear log100 log316 iec61966-2-4 bt1361e iec61966-2-1 bt2020-10 bt2020-12 smpte2084 smpte428 arib-std-b67");
    private static final List<String> MATRICES =
            Arguments.of("gbr bt709 - - fcc bt470bg smpte170m smpte240m ycgco bt2020nc bt2020c");
    private static final List<String> CHROMA_LOCATIONS = Arguments.of("left center topleft top bottomleft bottom");
    private static final Pattern DEPTH = Pattern.compile("(?:p|gray)0?(9|1[0246])[lb]e$");
    private static final int PROBED_FRAMES = 8;
    private static final long INPUT_TICKS = 10 * Ticks.PER_SECOND;

    /** ffprobe's arguments for what {@link #video(JsonNode)} reads. */
    static final List<String> VIDEO_QUERY = Arguments.of(
            "-select_streams V:0 -read_intervals %+#" + PROBED_FRAMES + " -show_streams -show_frames -of json");

    private final Ffmpeg ffmpeg;
    private final Map<VideoCoding, VideoFormat> videos = new HashMap<>();

    FormatProbe(Ffmpeg ffmpeg) {
        this.ffmpeg = ffmpeg;
    }

    VideoFormat video(SourceGop gop) throws IOException {
        return gop.format().codec() == VideoCodec.OTHER ? video(gop.frames()) : gop.format();
    }

    /** @param frames from a keyframe on */
    VideoFormat video(List<Frame> frames) throws IOException {
        Frame key = frames.get(0);
        VideoFormat format = videos.get(key.coding());
        if (format == null) {
            TrackFile file = TrackFile.ofVideo(frames.stream()
                    .limit(PROBED_FRAMES)
                    .map(frame -> frame.shift(INPUT_TICKS - key.dts()))
                    .toList());
            format = video(ask(file, VIDEO_QUERY))
                    .orElseThrow(() -> new MissingFootageException(
                            "ffmpeg cannot decode the footage's video, which is "
                                    + key.coding().config().codecName(),
                            false))
                    .withCodec(VideoCodec.OTHER)
                    .completedBy(key.coding().declared());
            videos.put(key.coding(), format);
        }
        return format;
    }

    /** The AAC-LC that loses neither channels nor bandwidth of this audio; empty if ffmpeg cannot read it. */
    Optional<AudioFormat> audio(List<AudioFrame> frames) throws IOException {
        AudioFrame first = frames.get(0);
        List<AudioFrame> sample = frames.stream()
                .takeWhile(frame -> frame.format().equals(first.format()) && frame.pts() >= first.pts())
                .limit(100)
                .map(frame -> frame.at(frame.pts() - first.pts() + INPUT_TICKS))
                .toList();
        return audio(ask(TrackFile.ofAudio(sample), Arguments.of("-show_streams -of json"))
                .at("/streams/0"));
    }

    static Optional<AudioFormat> audio(JsonNode stream) {
        int channels = stream.path("channels").asInt();
        int rate = stream.path("sample_rate").asInt();
        int named = AudioFormat.LAYOUTS.indexOf(
                stream.path("channel_layout").asText().replace("(side)", ""));
        int layout = channels <= 2 ? channels : named > 0 ? named : channels <= 6 ? 6 : 7;
        return channels < 1 || rate < 1
                ? Optional.empty()
                : Optional.of(AudioFormat.lowComplexity(
                        Aac.SAMPLE_RATES.stream()
                                .filter(aac -> aac >= rate)
                                .reduce((higher, lower) -> lower)
                                .orElse(Aac.SAMPLE_RATES.get(0)),
                        layout));
    }

    /** Without its rotation. Empty if no picture could be decoded. */
    static Optional<VideoFormat> video(JsonNode answer) {
        JsonNode stream = answer.at("/streams/0");
        JsonNode frame = answer.at("/frames/0");
        String samples = stream.path("pix_fmt").asText();
        if (stream.path("width").asInt() < 1 || samples.isEmpty()) {
            return Optional.empty();
        }
        Matcher depth = DEPTH.matcher(samples);
        String[] aspect = (stream.path("sample_aspect_ratio").asText("1:1") + ":1").split(":", -1);
        boolean rgb = !samples.matches("(yuv|gray|nv|p01|yuy|uyv).*");
        VideoCodec codec = switch (stream.path("codec_name").asText()) {
            case "h264" -> VideoCodec.H264;
            case "hevc" -> VideoCodec.HEVC;
            default -> VideoCodec.OTHER;
        };
        ColorFormat color = ColorFormat.of(
                        stream.path("color_range").asText().equals("pc") || samples.startsWith("yuvj"),
                        PRIMARIES.indexOf(stream.path("color_primaries").asText()),
                        TRANSFERS.indexOf(stream.path("color_transfer").asText()),
                        rgb ? 0 : MATRICES.indexOf(stream.path("color_space").asText()))
                .withChromaLocation(
                        CHROMA_LOCATIONS.indexOf(stream.path("chroma_location").asText()));
        return Optional.of(VideoFormat.of(codec, 0, 0)
                .withSize(
                        stream.path("width").asInt(),
                        stream.path("height").asInt(),
                        PixelAspect.of(number(aspect[0]), number(aspect[1])))
                .withSamples(
                        samples.startsWith("gray")
                                ? 0
                                : samples.contains("422") ? 2 : rgb || samples.contains("444") ? 3 : 1,
                        depth.find() ? Integer.parseInt(depth.group(1)) : 8)
                .withColor(color, hdr(frame).completedBy(hdr(stream)))
                .withFieldOrder(
                        frame.path("interlaced_frame").asInt() == 0
                                ? FieldOrder.PROGRESSIVE
                                : frame.path("top_field_first").asInt() == 1
                                        ? FieldOrder.TOP_FIRST
                                        : FieldOrder.BOTTOM_FIRST));
    }

    private static HdrMetadata hdr(JsonNode owner) {
        ByteBuffer display = ByteBuffer.allocate(24);
        ByteBuffer light = ByteBuffer.allocate(4);
        for (JsonNode data : owner.path("side_data_list")) {
            if (data.has("green_x") && data.has("max_luminance") && display.position() == 0) {
                Arguments.of("green_x green_y blue_x blue_y red_x red_y white_point_x white_point_y")
                        .forEach(name -> display.putShort((short) scaled(data.path(name), 50_000)));
                display.putInt((int) scaled(data.path("max_luminance"), 10_000))
                        .putInt((int) scaled(data.path("min_luminance"), 10_000));
            } else if (data.has("max_content") && light.position() == 0) {
                light.putShort((short) data.path("max_content").asInt())
                        .putShort((short) data.path("max_average").asInt());
            }
        }
        return HdrMetadata.of(
                new Bytes(display.array(), 0, display.position()), new Bytes(light.array(), 0, light.position()));
    }

    private static long scaled(JsonNode fraction, long units) {
        String[] parts = (fraction.asText() + "/1").split("/", -1);
        return Math.round((double) units * (double) number(parts[0]) / (double) Math.max(1, number(parts[1])));
    }

    private static long number(String digits) {
        return digits.matches("\\d{1,12}") ? Long.parseLong(digits) : 0;
    }

    private JsonNode ask(TrackFile file, List<String> query) throws IOException {
        try {
            return new ObjectMapper()
                    .readTree(ffmpeg.probe(
                            Arguments.join(query, List.of("-f", file.demuxer(), "pipe:0")), file.content()::writeTo));
        } catch (IOException failed) {
            if (Ffmpeg.isFaultOfInput(failed)) {
                return MissingNode.getInstance();
            }
            throw failed;
        }
    }
}
