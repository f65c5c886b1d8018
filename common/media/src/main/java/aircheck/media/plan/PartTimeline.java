package aircheck.media.plan;

import static java.util.Objects.requireNonNullElse;

import aircheck.media.codec.Ticks;
import aircheck.media.container.Frame;
import aircheck.media.footage.Gop;
import aircheck.media.footage.Timestamps;
import aircheck.media.footage.VideoFile;
import aircheck.model.edit.FrameRate;
import aircheck.model.edit.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One part, frame by frame. Its clock counts ticks from its own first frame.
 *
 * @param offset where in the finished video it begins
 * @param resampled whether its frames are picked from the source's by their times, and are not those frames one for one
 * @param gops none for a part that is planned as it is read
 */
public record PartTimeline(Part part, long offset, long length, FrameRate rate, boolean resampled, List<Gop> gops) {
    /** For a part without effects, whose length is not needed until it has ended. */
    public static PartTimeline openEnded(Part part, FrameRate rate) {
        return new PartTimeline(part, 0, Long.MAX_VALUE / 4, rate, false, List.of());
    }

    /**
     * @param newRate null to keep the footage's own
     * @param drawnOn whether captions go over the video
     */
    public static PartTimeline archived(
            Part part, long offset, List<Gop> gops, @Nullable FrameRate newRate, boolean drawnOn) {
        long length = gops.get(gops.size() - 1).end();
        long[] times = LongStream.concat(times(gops), LongStream.of(length)).toArray();
        double step = Frame.meanStep(times);
        PartTimeline own = new PartTimeline(
                part,
                offset,
                length,
                step > Ticks.PER_SECOND ? FrameRate.THIRTY : FrameRate.near(Ticks.PER_SECOND / Math.max(1, step)),
                false,
                gops);
        // An effect needs frames to show on, also while the picture stands still.
        boolean fillsStills = (drawnOn || !part.isPlain())
                && IntStream.range(1, times.length).anyMatch(i -> Gop.isStill(times[i] - times[i - 1], (long) step));
        FrameRate rate = requireNonNullElse(newRate, own.rate);
        return fillsStills || !rate.equals(own.rate) ? own.at(rate) : own;
    }

    /** A file that has the video's rate already keeps its frames, on an exact clock. Any other is resampled. */
    public static PartTimeline filed(Part part, long offset, VideoFile video, FrameRate rate) {
        long[] times = times(video.gops()).toArray();
        long end = video.gops().get(video.gops().size() - 1).end();
        boolean even = IntStream.range(0, times.length)
                .allMatch(i -> Math.abs(times[i] - ticks(rate, i)) <= VideoFile.JITTER_TICKS);
        if (!even || Math.abs(end - ticks(rate, times.length)) > 2 * VideoFile.JITTER_TICKS) {
            long length = part.source()
                    .length()
                    .map(Ticks::ceiling)
                    .filter(asked -> video.endsEarly())
                    .orElse(end);
            return new PartTimeline(part, offset, length, rate, false, video.gops()).at(rate);
        }
        List<Gop> gops = new ArrayList<>();
        int frames = 0;
        for (Gop gop : video.gops()) {
            gops.add(evenly(gop, rate, frames, frames + gop.times().size()));
            frames += gop.times().size();
        }
        return new PartTimeline(part, offset, ticks(rate, frames), rate, false, gops);
    }

    /** In groups of a second, at which it can be split. */
    public static PartTimeline image(Part part, long offset, @Nullable String image, FrameRate rate) {
        int frames = frames(rate, Ticks.ceiling(part.source().length().orElseThrow()));
        int perGop = Math.max(1, rate.frames() / rate.seconds());
        List<Gop> gops = new ArrayList<>();
        for (int from = 0; from < frames; from += perGop) {
            int to = Math.min(frames, from + perGop);
            Timestamps times = Timestamps.of(LongStream.range(from, to).map(frame -> ticks(rate, frame)));
            gops.add(Gop.ofImage(image, from > 0, times, ticks(rate, to)));
        }
        return new PartTimeline(part, offset, ticks(rate, frames), rate, false, gops);
    }

    public static long ticks(FrameRate rate, long frames) {
        return Ticks.rescale(frames * rate.seconds(), rate.frames());
    }

    /** When the transition into the next part begins. It lasts the nearest whole number of frames. */
    public long overlapStart() {
        return part.transition() == null
                ? length
                : timeFrom(length - Ticks.ceiling(part.overlap()) - ticks(rate, 1) / 2);
    }

    /** Where in the finished video the next part begins. */
    public long nextOffset() {
        return offset + overlapStart();
    }

    /** The time of the first frame at or after a time; the length if there is none. */
    long timeFrom(long time) {
        return gops.stream()
                .map(Gop::times)
                .filter(times -> !times.isEmpty() && times.last() >= time)
                .findFirst()
                .map(times -> times.get(times.indexFrom(time)))
                .orElse(length);
    }

    /** Each new frame shows the last old one that is due by then, which never needs a look into another chunk. */
    private PartTimeline at(FrameRate newRate) {
        int frames = frames(newRate, length);
        IntUnaryOperator firstFrame = index -> index == gops.size()
                ? frames
                : (int) Math.min(
                        frames,
                        -Math.floorDiv(
                                (VideoFile.JITTER_TICKS - gops.get(index).sourceStart()) * newRate.frames(),
                                Ticks.PER_SECOND * newRate.seconds()));
        List<Gop> moved = IntStream.range(0, gops.size())
                .mapToObj(i -> evenly(gops.get(i), newRate, firstFrame.applyAsInt(i), firstFrame.applyAsInt(i + 1)))
                .toList();
        return new PartTimeline(part, offset, ticks(newRate, frames), newRate, true, moved);
    }

    private static Gop evenly(Gop gop, FrameRate rate, int from, int to) {
        return gop.shownAt(Timestamps.of(LongStream.range(from, to).map(frame -> ticks(rate, frame))), ticks(rate, to));
    }

    /** As many as come nearest to a length, and at least one. */
    private static int frames(FrameRate rate, long length) {
        return (int) Math.max(1, Math.round((double) length * rate.frames() / rate.seconds() / Ticks.PER_SECOND));
    }

    private static LongStream times(List<Gop> gops) {
        return gops.stream().flatMapToLong(gop -> gop.times().stream());
    }
}
