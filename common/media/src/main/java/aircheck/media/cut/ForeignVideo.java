package aircheck.media.cut;

import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import aircheck.media.container.Shape;
import aircheck.media.process.Ffmpeg;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns video that cannot be spliced, such as AV1, into H.264, a segment at a time. */
final class ForeignVideo {
    private static final String EVEN_420 = "scale=trunc(iw/2)*2:trunc(ih/2)*2,format=yuv420p";

    private ForeignVideo() {}

    static VideoFormat convertedFormat(Ffmpeg ffmpeg, Path file) throws IOException {
        VideoFormat format =
                encode(ffmpeg, "trim=end_frame=1", out -> Files.copy(file, out)).videoFormat();
        if (format == null) {
            throw new MissingFootageException("ffmpeg cannot decode the video in " + file.getFileName(), false);
        }
        return format;
    }

    /**
     * Returns the segment's frames with the times that they had.
     *
     * @param previous the segment before it, in case some frames refer to that
     */
    static List<Frame> convert(Ffmpeg ffmpeg, Path file, Media media, @Nullable Path previous) throws IOException {
        long first = media.frames().get(0).pts();
        long earliest = Frame.sortedTimes(media.frames())[0];
        Path lead = earliest < first && media.initLength() == 0 ? previous : null;
        // The first frame that a decoder gives is the first one in the file.
        long origin =
                lead == null ? first : first - Ticks.between(Shape.of(lead).firstPts(), first);
        String filter = "settb=1/90000,setpts=PTS-STARTPTS,trim=start_pts=" + Math.max(0, earliest - origin - 1);
        Media converted = encode(ffmpeg, filter, out -> {
            if (lead != null) {
                Files.copy(lead, out);
            }
            Files.copy(file, out);
        });
        return converted.frames().stream().map(frame -> frame.shift(origin)).toList();
    }

    private static Media encode(Ffmpeg ffmpeg, String filter, Ffmpeg.Feed input) throws IOException {
        List<String> arguments = Encoding.join(
                List.of("-copyts", "-i", "pipe:0", "-map", "0:v:0", "-vf", filter + "," + EVEN_420),
                Encoding.BODY.arguments(VideoCodec.H264, 0),
                Encoding.EXACT_TIMES,
                Encoding.TS_OUTPUT);
        return Media.parse(ffmpeg.collect(arguments, input));
    }
}
