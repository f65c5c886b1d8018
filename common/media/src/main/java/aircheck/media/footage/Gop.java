package aircheck.media.footage;

import aircheck.media.codec.FrameKind;
import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.Frame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A group of pictures of which a part shows some frames: a keyframe, and the frames stored after it up to the next.
 *
 * @param follows whether it comes straight after the one before, and can be decoded in one go with it
 * @param stored the source's times of all its frames, in decoding order
 * @param wanted those of the frames that the part shows, in the order shown
 * @param times when the part shows them, counted from its own start
 * @param end until when the last of them is shown
 * @param sourceStart when the first of them is due, even if the part is given another frame rate
 * @param holdTicks for how long the first of them had been on screen when the part began
 * @param parameterSets all that are in force for any of its frames, if they are known
 * @param frames in decoding order, if they are still in memory
 */
public record Gop(
        Origin origin,
        VideoFormat format,
        FrameKind kind,
        boolean follows,
        Timestamps stored,
        Timestamps wanted,
        Timestamps times,
        long end,
        long sourceStart,
        long holdTicks,
        List<ParameterSets> parameterSets,
        List<Frame> frames) {
    /** Low frame rates have no longer gaps than this. */
    private static final long ALWAYS_STILL_TICKS = Ticks.PER_SECOND * 21 / 20;

    /** Whether a picture that is on screen this long stands still, in a stream whose frames usually last a step. */
    public static boolean isStill(long shownTicks, long step) {
        return shownTicks > ALWAYS_STILL_TICKS || (shownTicks >= Ticks.PER_SECOND / 2 && shownTicks > 3 * step);
    }

    /** @param image the name of a PNG; null for black */
    public static Gop ofImage(@Nullable String image, boolean follows, Timestamps times, long end) {
        return new Gop(
                new Origin.Image(image),
                VideoFormat.of(VideoCodec.OTHER, 0, 0),
                FrameKind.KEY,
                follows,
                times,
                times,
                times,
                end,
                times.first(),
                0,
                List.of(),
                List.of());
    }

    public Gop withoutFrames() {
        return shownAt(times, end);
    }

    public Gop shownAt(Timestamps newTimes, long newEnd) {
        return new Gop(
                origin,
                format,
                kind,
                follows,
                stored,
                wanted,
                newTimes,
                newEnd,
                sourceStart,
                holdTicks,
                parameterSets,
                List.of());
    }
}
