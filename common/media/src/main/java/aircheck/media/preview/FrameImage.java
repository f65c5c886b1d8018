package aircheck.media.preview;

import aircheck.archive.SegmentIndex;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.TrackFile;
import aircheck.media.footage.Footage;
import aircheck.media.footage.FootageReader;
import aircheck.media.footage.Gop;
import aircheck.media.footage.MissingFootageException;
import aircheck.media.footage.Origin;
import aircheck.media.footage.Passage;
import aircheck.media.plan.ColorLut;
import aircheck.media.plan.PictureFilters;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.Timeline;
import aircheck.model.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** One frame of the archive as an image, the way a player shows it: upright, progressive, in SDR and with square pixels. */
public final class FrameImage {
    /** A frame is looked for this far from the moment. A picture that is shown for longer is a still, and is held. */
    private static final Duration LONGEST_FRAME = Duration.ofMillis(1100);

    private FrameImage() {}

    /** The frame that a cut from this moment begins with; at the very end of the footage, the last frame. */
    public static byte[] png(SegmentIndex index, StreamId stream, Instant moment, Ffmpeg ffmpeg) throws IOException {
        return image(index, stream, moment, shown -> "scale=" + shown.width() + ":" + shown.height(), "png", ffmpeg);
    }

    /** The same frame, scaled to a height. */
    public static byte[] jpeg(SegmentIndex index, StreamId stream, Instant moment, int height, Ffmpeg ffmpeg)
            throws IOException {
        return image(
                index,
                stream,
                moment,
                shown -> "scale=" + Math.max(2, Math.round((double) height * shown.width() / shown.height() / 2) * 2)
                        + ":" + height + ":out_color_matrix=bt601:out_range=pc,format=yuvj420p",
                "mjpeg",
                ffmpeg);
    }

    private static byte[] image(
            SegmentIndex index,
            StreamId stream,
            Instant moment,
            Function<VideoFormat, String> scaling,
            String encoder,
            Ffmpeg ffmpeg)
            throws IOException {
        TimeRange range = new TimeRange(moment, moment.plus(LONGEST_FRAME));
        Footage footage =
                Footage.of(index, stream, List.of(range), true).unbroken().get(0);
        if (footage.firstCovered().start().isAfter(moment.plus(Timeline.TOLERANCE))) {
            throw new MissingFootageException(stream + " has no footage at " + Times.format(moment), false);
        }
        List<Gop> later = gops(footage, ffmpeg);
        List<Gop> gops = later.isEmpty() ? gops(footage.widened(LONGEST_FRAME), ffmpeg) : later;
        if (gops.isEmpty() || gops.get(later.isEmpty() ? gops.size() - 1 : 0).origin() instanceof Origin.Image) {
            throw new MissingFootageException(stream + " has no picture at " + Times.format(moment), false);
        }
        Gop gop = gops.get(later.isEmpty() ? gops.size() - 1 : 0);
        long pts = later.isEmpty() ? gop.wanted().last() : gop.wanted().first();
        Passage passage = ((Origin.Archived) gop.origin().between(pts, pts)).passage();
        TrackFile input =
                TrackFile.ofVideo(passage.read(index.archive(), ffmpeg).input());
        List<Path> tables = new ArrayList<>();
        try {
            PictureFilters filters = new PictureFilters();
            String chain = passage.trim() + filters.toRgb(gop.format()) + ","
                    + scaling.apply(gop.format().displayed()) + ",setsar=1";
            for (ColorLut lut : filters.luts()) {
                tables.add(Files.createTempFile("aircheck-", ".cube"));
                chain = chain.replace(
                        lut.fileName(), "'" + Files.writeString(tables.get(tables.size() - 1), lut.text()) + "'");
            }
            byte[] image = ffmpeg.collect(
                    Arguments.join(
                            List.of("-copyts"),
                            input.arguments("pipe:0"),
                            List.of("-vf", chain),
                            Arguments.of("-frames:v 1 -fps_mode passthrough -c:v " + encoder
                                    + " -q:v 4 -f image2pipe pipe:1")),
                    input.content()::writeTo);
            if (image.length == 0) {
                throw new MissingFootageException("the frame at that time does not decode", false);
            }
            return image;
        } finally {
            for (Path table : tables) {
                Files.deleteIfExists(table);
            }
        }
    }

    private static List<Gop> gops(Footage footage, Ffmpeg ffmpeg) throws IOException {
        List<Gop> gops = new ArrayList<>();
        try {
            FootageReader.read(footage, true, FootageReader.Audio.NONE, ffmpeg, gop -> gops.add(gop.withoutFrames()));
        } catch (MissingFootageException noFrame) {
            return List.of();
        }
        return gops;
    }
}
