package aircheck.media.cut;

import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.FrameKind;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import aircheck.media.container.Shape;
import aircheck.media.container.SoundFrame;
import aircheck.media.process.Ffmpeg;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Reads the segments of a stretch, and leaves only H.264 or HEVC, and sound in the cut's own format. */
final class SegmentLoader {
    /** Sound further than this from its segment's pictures has a broken clock. */
    private static final long STRAY_SOUND_TICKS = 10 * Ticks.PER_SECOND;

    /**
     * @param codec null in a cut without pictures, where the frames only keep time
     * @param origin the time that the segment's date stands for
     * @param step how long a frame is shown
     */
    record Loaded(
            Segment segment,
            @Nullable VideoCodec codec,
            long origin,
            long step,
            List<Frame> frames,
            List<SoundFrame> sound) {}

    private final CutPlan plan;
    private final Stretch stretch;
    private final Target target;
    private final Ffmpeg ffmpeg;
    private final @Nullable SoundConverter converter;

    SegmentLoader(CutPlan plan, Stretch stretch, Target target, Ffmpeg ffmpeg) {
        this.plan = plan;
        this.stretch = stretch;
        this.target = target;
        this.ffmpeg = ffmpeg;
        converter =
                target.sound() == null ? null : new SoundConverter(plan, stretch.segments(), target.sound(), ffmpeg);
    }

    /** Empty for a segment that is damaged or has gone. */
    static Optional<Shape> shape(CutPlan plan, Segment segment) throws IOException {
        try {
            return Optional.of(Shape.of(plan.file(segment)));
        } catch (DamagedMediaException | NoSuchFileException unusable) {
            return Optional.empty();
        }
    }

    /** Where reading must begin: a segment before the range, and further back until one begins with a keyframe. */
    int firstIndex() throws IOException {
        int index = Math.max(0, stretch.from() - 1);
        while (index > 0
                && !shape(plan, stretch.segments().get(index))
                        .map(Shape::beginsWithKey)
                        .orElse(true)) {
            index--;
        }
        return index;
    }

    /** Empty for a segment that cannot be used, where the plan allows that. */
    Optional<Loaded> load(int index) throws IOException {
        ffmpeg.requireOpen();
        Segment segment = stretch.segments().get(index);
        try {
            return Optional.of(load(index, segment, Media.read(plan.file(segment))));
        } catch (DamagedMediaException | NoSuchFileException unusable) {
            if (index >= stretch.from() && index < stretch.to()) {
                String why = unusable instanceof NoSuchFileException ? "it has been removed" : unusable.getMessage();
                plan.reportHole(segment.path() + " cannot be used: " + why);
            }
            return Optional.empty();
        }
    }

    private Loaded load(int index, Segment segment, Media media) throws IOException {
        long origin = media.firstPts().orElseThrow(() -> new DamagedMediaException("it holds no frames"));
        long end = origin + Ticks.ceiling(segment.duration());
        List<SoundFrame> sound = new ArrayList<>(sound(index, media));
        sound.removeIf(frame -> frame.pts() < origin - STRAY_SOUND_TICKS || frame.pts() > end + STRAY_SOUND_TICKS);
        List<Frame> frames = target.video() == null ? timekeepers(media, sound) : pictures(index, segment, media);
        if (frames.isEmpty()) {
            throw new DamagedMediaException(
                    "it holds no whole frame of " + (target.video() == null ? "sound" : "video"));
        }
        VideoCodec codec = target.video() == null
                ? null
                : media.videoCodec() == VideoCodec.HEVC ? VideoCodec.HEVC : VideoCodec.H264;
        return new Loaded(
                segment, codec, origin, Frame.usualStep(frames).orElse(Math.max(1, end - origin)), frames, sound);
    }

    private List<Frame> pictures(int index, Segment segment, Media media) throws IOException {
        List<Frame> frames = media.frames();
        if (frames.isEmpty()) {
            return frames;
        }
        int whole = segment.type() == SegmentType.PARTIAL ? frames.size() - 1 : frames.size();
        if (media.videoCodec() != VideoCodec.OTHER) {
            return frames.subList(0, whole);
        }
        Path previous = index == 0 ? null : plan.file(stretch.segments().get(index - 1));
        List<Frame> converted = ForeignVideo.convert(ffmpeg, plan.file(segment), media, previous);
        if (converted.size() < whole && index >= stretch.from() && index < stretch.to() && previous != null) {
            plan.reportHole(segment.path() + " has frames that do not decode");
        }
        return converted.subList(0, Math.min(whole, converted.size()));
    }

    private List<SoundFrame> sound(int index, Media media) throws IOException {
        if (converter == null) {
            return List.of();
        }
        for (SoundFrame frame : media.sound()) {
            if (!frame.format().equals(target.sound())) {
                return converter.convert(index, media.sound().get(0).pts());
            }
        }
        return media.sound();
    }

    private static List<Frame> timekeepers(Media media, List<SoundFrame> sound) {
        LongStream times = media.frames().isEmpty()
                ? sound.stream().mapToLong(SoundFrame::pts)
                : LongStream.of(Frame.sortedTimes(media.frames()));
        return times.mapToObj(pts -> new Frame(pts, pts, FrameKind.KEY, Bytes.EMPTY))
                .toList();
    }
}
