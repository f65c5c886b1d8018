package aircheck.media.footage;

import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.FrameKind;
import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import aircheck.media.input.Inputs;
import aircheck.media.input.Seekable;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import aircheck.model.InvalidInputException;
import aircheck.model.edit.Source;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The frames that a clip takes from a file, by ffprobe's account. Times are ticks on the file's own clock.
 *
 * @param gops timed from the clip's first frame
 * @param endsEarly whether the file goes on after the clip
 * @param hasMoreTracks than one of video and one of audio
 */
public record VideoFile(
        Path file,
        VideoFormat format,
        List<Gop> gops,
        boolean endsEarly,
        Optional<AudioFormat> audio,
        boolean hasMoreTracks) {
    /** Matroska rounds times to milliseconds. */
    public static final long JITTER_TICKS = Ticks.PER_SECOND / 1000;

    private static final long LOOK_AHEAD_TICKS = Ticks.PER_SECOND;

    /** @param hidden by an edit list */
    private record Packet(long pts, boolean key, boolean hidden) {}

    public static VideoFile probe(String place, Source.Clip clip, Seekable video, Ffmpeg ffmpeg) throws IOException {
        String unreadable = "has no video that ffmpeg can read";
        JsonNode streams = ask(place + ".src", unreadable, Arguments.of("-show_streams -of json"), video.file(), ffmpeg)
                .path("streams");
        JsonNode picture = streams.valueStream()
                .filter(stream -> isOfType(stream, "video")
                        && stream.at("/disposition/attached_pic").asInt() == 0)
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(place + ".src", "has no video"));
        VideoFormat stored = FormatProbe.video(
                        ask(place + ".src", unreadable, FormatProbe.VIDEO_QUERY, video.file(), ffmpeg))
                .orElseThrow(() -> new InvalidInputException(place + ".src", unreadable));
        // ffmpeg turns and mirrors such a file as it decodes, so its frames are not those of the file.
        VideoFormat format = picture.findPath("rotation").isMissingNode()
                ? stored
                : stored.withRotation(VideoFormat.quarterTurn(
                                picture.findPath("rotation").asDouble()))
                        .upright()
                        .withCodec(VideoCodec.OTHER);
        long origin = ticks(picture.path("start_time").asDouble());
        long start = origin + Ticks.ceiling(clip.start().minus(video.skipped()));
        long end = clip.end() == null
                ? Long.MAX_VALUE
                : origin + Ticks.ceiling(clip.end().minus(video.skipped()));
        List<Packet> packets = packets(place, video.file(), start, end, ffmpeg);
        Timestamps shown = Timestamps.of(packets.stream()
                .filter(packet -> !packet.hidden())
                .mapToLong(Packet::pts)
                .sorted()
                .distinct());
        int from = shown.indexFrom(start - JITTER_TICKS / 2);
        int to = shown.indexFrom(end - JITTER_TICKS / 2);
        long last = shown.isEmpty() ? origin : shown.last();
        String lasts = String.format(
                Locale.ROOT,
                "the video's last frame is at %.3f s",
                (double) (last - origin) / Ticks.PER_SECOND
                        + (double) video.skipped().toMillis() / 1000);
        if (from >= to) {
            throw new InvalidInputException(
                    place + ".start", "leaves no frame before the end" + (to == shown.size() ? "; " + lasts : ""));
        }
        if (clip.end() != null && to == shown.size() && end > last + Ticks.PER_SECOND) {
            throw new InvalidInputException(
                    place + ".end", "is too late, since " + lasts + "; leave it out to take all the rest");
        }
        if (clip.end() == null
                && origin + ticks(picture.path("duration").asDouble()) > last + 2 * Ticks.PER_SECOND
                && picture.path("nb_frames").asLong() > shown.size()) {
            throw new InvalidInputException(
                    place + ".src", "is cut short, and " + lasts + "; give an end to use what there is");
        }
        long until =
                to < shown.size() ? shown.get(to) : last + (to > 1 ? last - shown.get(to - 2) : Ticks.PER_SECOND / 30);
        List<JsonNode> audio = streams.valueStream()
                .filter(stream -> isOfType(stream, "audio"))
                .toList();
        return new VideoFile(
                video.file(),
                format,
                gops(
                        video.file(),
                        format,
                        packets,
                        shown.slice(from, to),
                        until,
                        idrFrames(video.file(), format.codec(), packets, ffmpeg)),
                to < shown.size(),
                audio.stream().findFirst().flatMap(FormatProbe::audio),
                audio.size() > 1 || streams.valueStream().anyMatch(stream -> isOfType(stream, "subtitle")));
    }

    public static void requireSound(String place, Path file, Ffmpeg ffmpeg) throws IOException {
        if (ask(
                        place,
                        "has no sound that ffmpeg can read",
                        Arguments.of("-show_streams -select_streams a -of json"),
                        file,
                        ffmpeg)
                .path("streams")
                .isEmpty()) {
            throw new InvalidInputException(place, "has no sound");
        }
    }

    /** ffmpeg's arguments to read a file from the keyframe at or before a time, with its own timestamps. */
    public static List<String> seeking(Path file, long ticks) {
        List<String> seek = List.of("-seek_timestamp", "1", "-noaccurate_seek", "-ss", Arguments.seconds(ticks));
        return Arguments.join(Inputs.SELF_CONTAINED, ticks > 0 ? seek : List.of(), List.of("-i", "file:" + file));
    }

    /** The frames themselves, in decoding order, for H.264 or HEVC. */
    public static List<Frame> read(Origin.Filed origin, Ffmpeg ffmpeg) throws IOException {
        long first = Passage.EXCERPT_TICKS;
        byte[] stream = ffmpeg.collect(
                Arguments.join(
                        List.of("-copyts"),
                        seeking(origin.file(), origin.seekPts()),
                        Arguments.of("-map 0:V:0 -c copy -to " + Arguments.seconds(origin.lastPts() + LOOK_AHEAD_TICKS)
                                + " -output_ts_offset " + Arguments.seconds(first - origin.firstPts())),
                        Arguments.TS_OUTPUT),
                Ffmpeg.Feed.NONE);
        List<Frame> frames = new ArrayList<>();
        ParameterSets sets = null;
        for (Frame frame : Media.parse(stream).frames()) {
            sets = sets == null ? frame.ownParameterSets() : frame.parameterSets(sets);
            long time = Ticks.between(first, frame.pts());
            if (time >= -2 && time <= origin.lastPts() - origin.firstPts() + 2) {
                frames.add(frame.isKey() ? frame.withData(sets.complete(frame.data())) : frame);
            }
        }
        return frames;
    }

    /** The time of the clip's first frame. */
    public long firstPts() {
        return gops.get(0).wanted().first();
    }

    private static List<Gop> gops(
            Path file, VideoFormat format, List<Packet> packets, Timestamps clip, long until, Timestamps idrFrames)
            throws IOException {
        String identity = Inputs.identity(file);
        int[] keys = IntStream.rangeClosed(0, packets.size())
                .filter(i -> i == 0 || i == packets.size() || packets.get(i).key())
                .toArray();
        List<Gop> gops = new ArrayList<>();
        for (int i = 0; i + 1 < keys.length; i++) {
            List<Packet> own = packets.subList(keys[i], keys[i + 1]);
            Timestamps wanted = Timestamps.of(own.stream()
                    .filter(packet -> !packet.hidden())
                    .mapToLong(Packet::pts)
                    .filter(pts -> pts >= clip.first() && pts <= clip.last())
                    .sorted()
                    .distinct());
            if (wanted.isEmpty()) {
                continue;
            }
            long key = own.get(0).pts();
            boolean closed = format.codec().hasNalUnits()
                    ? idrFrames.indexFrom(key - 2) < idrFrames.indexFrom(key + 3)
                    : own.stream().allMatch(packet -> packet.pts() >= key);
            long seekPts = closed ? key : i > 0 ? packets.get(keys[i - 1]).pts() : key - LOOK_AHEAD_TICKS;
            int after = clip.indexFrom(wanted.last() + 1);
            gops.add(new Gop(
                    new Origin.Filed(file, identity, seekPts, wanted.first(), wanted.last()),
                    format,
                    closed ? FrameKind.KEY : FrameKind.RECOVERY_POINT,
                    !gops.isEmpty(),
                    Timestamps.of(own.stream().mapToLong(Packet::pts)),
                    wanted,
                    wanted.plus(-clip.first()),
                    (after < clip.size() ? clip.get(after) : until) - clip.first(),
                    wanted.first() - clip.first(),
                    0,
                    List.of(),
                    List.of()));
        }
        return gops;
    }

    /** A container marks as keyframes also those after which copying cannot begin, so the frames themselves are asked. */
    private static Timestamps idrFrames(Path file, VideoCodec codec, List<Packet> packets, Ffmpeg ffmpeg)
            throws IOException {
        if (!codec.hasNalUnits()) {
            return Timestamps.of(LongStream.empty());
        }
        String listing = ffmpeg.text(Arguments.join(
                List.of("-copyts"),
                seeking(file, packets.get(0).pts()),
                Arguments.of("-map 0:V:0 -c copy -to "
                        + Arguments.seconds(packets.get(packets.size() - 1).pts() + LOOK_AHEAD_TICKS)
                        + " -bsf:v filter_units=pass_types=" + (codec == VideoCodec.H264 ? "5" : "19|20")
                        + " -avoid_negative_ts disabled -f framecrc -")));
        Matcher base = Pattern.compile("#tb 0: (\\d+)/(\\d+)").matcher(listing);
        double unit = base.find() ? Double.parseDouble(base.group(1)) / Double.parseDouble(base.group(2)) : 0;
        return Timestamps.of(listing.lines()
                .filter(line -> line.startsWith("0,"))
                .mapToLong(line -> ticks(unit * Double.parseDouble(line.split(",", -1)[2].strip())))
                .sorted());
    }

    private static JsonNode ask(String place, String refusal, List<String> query, Path file, Ffmpeg ffmpeg)
            throws IOException {
        List<String> arguments = Arguments.join(Inputs.SELF_CONTAINED, query, List.of("file:" + file));
        return new ObjectMapper()
                .readTree(Inputs.blaming(place, refusal, () -> ffmpeg.probe(arguments, Ffmpeg.Feed.NONE)));
    }

    private static List<Packet> packets(String place, Path file, long start, long end, Ffmpeg ffmpeg)
            throws IOException {
        String interval = (start > LOOK_AHEAD_TICKS ? Arguments.seconds(start - LOOK_AHEAD_TICKS) : "") + "%"
                + (end == Long.MAX_VALUE ? "" : Arguments.seconds(end + 10 * LOOK_AHEAD_TICKS));
        List<String> arguments = Arguments.join(
                Inputs.SELF_CONTAINED,
                interval.equals("%") ? List.of() : List.of("-read_intervals", interval),
                Arguments.of("-select_streams V:0 -show_entries packet=pts_time,flags -of csv=p=0"),
                List.of("file:" + file));
        return Inputs.blaming(
                        place + ".src",
                        "is damaged, or ends before the start",
                        () -> ffmpeg.probe(arguments, Ffmpeg.Feed.NONE))
                .lines()
                .map(line -> line.split(",", -1))
                .filter(fields -> fields.length > 1 && fields[0].matches("-?[\\d.]+"))
                .map(fields -> new Packet(
                        ticks(Double.parseDouble(fields[0])), fields[1].contains("K"), fields[1].contains("D")))
                .toList();
    }

    private static boolean isOfType(JsonNode stream, String type) {
        return stream.path("codec_type").asText().equals(type);
    }

    private static long ticks(double seconds) {
        return Math.round(seconds * Ticks.PER_SECOND);
    }
}
