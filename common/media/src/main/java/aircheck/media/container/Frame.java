package aircheck.media.container;

import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.FrameKind;
import aircheck.media.codec.Mpeg2Picture;
import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.Sei;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoCoding;
import aircheck.media.codec.VideoFormat;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/** One frame of video, with its times in 90 kHz ticks. */
public record Frame(long pts, long dts, FrameKind kind, VideoCoding coding, Bytes data) {
    public VideoCodec codec() {
        return coding.codec();
    }

    /** Whether decoding can begin here. */
    public boolean isKey() {
        return kind != FrameKind.DEPENDENT;
    }

    public Frame shift(long ticks) {
        return new Frame(pts + ticks, dts + ticks, kind, coding, data);
    }

    public Frame withData(Bytes replacement) {
        return new Frame(pts, dts, kind, coding, replacement);
    }

    public Frame at(long newPts, long newDts) {
        return new Frame(newPts, newDts, kind, coding, data);
    }

    /** The sets in force once this frame has added its own. */
    public ParameterSets parameterSets(ParameterSets before) throws DamagedMediaException {
        return codec().hasNalUnits() ? before.after(AccessUnit.of(codec(), data).head()) : before;
    }

    public ParameterSets ownParameterSets() throws DamagedMediaException {
        return parameterSets(ParameterSets.none(codec()));
    }

    /** The format of a keyframe. For {@link VideoCodec#OTHER}, that is only what its container says. */
    public VideoFormat format(ParameterSets inForce) throws DamagedMediaException {
        if (codec().hasNalUnits()) {
            return inForce.format(AccessUnit.of(codec(), data)).completedBy(coding.declared());
        }
        return codec() == VideoCodec.MPEG2 ? Mpeg2Picture.format(data) : coding.declared();
    }

    /** Its captions and other messages. */
    public List<Sei> messages() {
        if (codec().hasNalUnits()) {
            return Sei.of(AccessUnit.of(codec(), data));
        }
        return codec() == VideoCodec.MPEG2 ? Mpeg2Picture.captions(data) : List.of();
    }

    /** The usual distance between these frames as they are shown; empty if there are too few to tell. */
    public static OptionalLong usualStep(List<Frame> frames) {
        return usualStep(sortedTimes(frames));
    }

    /** The same, for times that are in order. */
    public static OptionalLong usualStep(long[] shown) {
        double step = meanStep(shown);
        return step > 0 ? OptionalLong.of(Math.round(step)) : OptionalLong.empty();
    }

    /** The same, not rounded; 0 if there are too few to tell. */
    public static double meanStep(long[] shown) {
        if (shown.length < 2) {
            return 0;
        }
        long[] steps = new long[shown.length - 1];
        Arrays.setAll(steps, i -> shown[i + 1] - shown[i]);
        Arrays.sort(steps);
        long median = steps[(steps.length - 1) / 2];
        // Times rounded to milliseconds give 16, 17, 17: the mean is right, once real gaps are left out.
        return Arrays.stream(steps)
                .filter(step -> Math.abs(step - median) <= median / 8)
                .average()
                .orElse((double) median);
    }

    public static long[] sortedTimes(List<Frame> frames) {
        long[] times = new long[frames.size()];
        Arrays.setAll(times, i -> frames.get(i).pts);
        Arrays.sort(times);
        return times;
    }
}
