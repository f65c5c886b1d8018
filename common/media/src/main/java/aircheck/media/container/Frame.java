package aircheck.media.container;

import aircheck.media.codec.Bytes;
import aircheck.media.codec.FrameKind;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/** One frame of video, with its times in 90 kHz ticks. */
public record Frame(long pts, long dts, FrameKind kind, Bytes data) {
    public boolean isKey() {
        return kind != FrameKind.DEPENDENT;
    }

    public Frame shift(long ticks) {
        return new Frame(pts + ticks, dts + ticks, kind, data);
    }

    public Frame withData(Bytes replacement) {
        return new Frame(pts, dts, kind, replacement);
    }

    /** The usual distance between these frames as they are shown; empty if there are too few to tell. */
    public static OptionalLong usualStep(List<Frame> frames) {
        long[] shown = sortedTimes(frames);
        if (shown.length < 2) {
            return OptionalLong.empty();
        }
        long[] steps = new long[shown.length - 1];
        Arrays.setAll(steps, i -> shown[i + 1] - shown[i]);
        Arrays.sort(steps);
        long median = steps[(steps.length - 1) / 2];
        // Times rounded to milliseconds give 16, 17, 17: the mean is right, once real gaps are left out.
        double mean = Arrays.stream(steps)
                .filter(step -> Math.abs(step - median) <= median / 8)
                .average()
                .orElse((double) median);
        return median > 0 ? OptionalLong.of(Math.round(mean)) : OptionalLong.empty();
    }

    public static long[] sortedTimes(List<Frame> frames) {
        long[] times = new long[frames.size()];
        Arrays.setAll(times, i -> frames.get(i).pts);
        Arrays.sort(times);
        return times;
    }
}
