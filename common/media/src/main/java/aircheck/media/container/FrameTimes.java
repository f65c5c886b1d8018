package aircheck.media.container;

import static java.util.Comparator.comparingLong;

import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.PictureOrder;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Times the frames that a transport stream leaves without a timestamp. It needs one only every 0.7 s (ISO 13818-1 2.7.4). */
final class FrameTimes {
    private static final long UNKNOWN = Long.MIN_VALUE;
    private static final long DEFAULT_STEP = Ticks.PER_SECOND / 30;

    private FrameTimes() {}

    /** @param known for each frame, in decoding order; null where it has none */
    static List<PesReader.Mark> complete(VideoCodec codec, List<Bytes> frames, List<PesReader.@Nullable Mark> known)
            throws DamagedMediaException {
        List<PesReader.Mark> timed = new ArrayList<>(frames.size());
        long[] pts = new long[frames.size()];
        long[] dts = new long[frames.size()];
        for (int i = 0; i < frames.size(); i++) {
            PesReader.Mark mark = known.get(i);
            pts[i] = mark == null ? UNKNOWN : mark.pts();
            dts[i] = mark == null ? UNKNOWN : mark.dts();
            if (mark != null) {
                timed.add(mark);
            }
        }
        if (timed.size() == frames.size()) {
            return timed;
        }
        if (timed.isEmpty()) {
            throw new DamagedMediaException("its video has no timestamps");
        }
        PictureOrder reader = new PictureOrder(codec);
        long[] order = frames.stream()
                .mapToLong(frame -> codec == VideoCodec.OTHER ? PictureOrder.UNKNOWN : reader.next(frame))
                .toArray();
        if (LongStream.of(order).anyMatch(place -> place == PictureOrder.UNKNOWN)) {
            if (timed.stream().anyMatch(mark -> mark.pts() != mark.dts())) {
                throw new DamagedMediaException(
                        "it has frames without a timestamp, and nothing that tells in which order they are shown");
            }
            Arrays.setAll(order, i -> i);
        }
        int[] shown = IntStream.range(0, order.length)
                .boxed()
                .sorted(comparingLong(i -> order[i]))
                .mapToInt(i -> i)
                .toArray();
        long[] shownPts = IntStream.of(shown).mapToLong(i -> pts[i]).toArray();
        double step = step(dts, reader.frameTicks());
        fill(dts, step);
        fill(shownPts, step);
        IntStream.range(0, shown.length).forEach(i -> pts[shown[i]] = shownPts[i]);
        return IntStream.range(0, pts.length)
                .mapToObj(i -> new PesReader.Mark(0, 0, pts[i], dts[i], false))
                .toList();
    }

    /** The median of the steps between timed frames, or else what the stream says of itself. */
    private static double step(long[] times, long stated) {
        int[] at = IntStream.range(0, times.length)
                .filter(i -> times[i] != UNKNOWN)
                .toArray();
        double[] steps = IntStream.range(1, at.length)
                .mapToDouble(i -> (double) (times[at[i]] - times[at[i - 1]]) / (at[i] - at[i - 1]))
                .filter(step -> step > 0)
                .sorted()
                .toArray();
        if (steps.length > 0) {
            return steps[(steps.length - 1) / 2];
        }
        return (double) (stated >= Ticks.PER_SECOND / 300 && stated <= Ticks.PER_SECOND ? stated : DEFAULT_STEP);
    }

    /** Evenly between two timed frames, unless the clock jumps there; otherwise step by step from the nearest. */
    private static void fill(long[] times, double step) {
        int before = -1;
        for (int after = 0; after <= times.length; after++) {
            if (after < times.length && times[after] == UNKNOWN) {
                continue;
            }
            double even = before < 0 || after == times.length
                    ? step
                    : (double) (times[after] - times[before]) / (after - before);
            for (int i = before + 1; i < after; i++) {
                times[i] = before < 0
                        ? times[after] - Math.round((after - i) * step)
                        : times[before] + Math.round((i - before) * (even > 0 && even < 2 * step ? even : step));
            }
            before = after;
        }
    }
}
