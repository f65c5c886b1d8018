package aircheck.media.output;

import aircheck.media.container.Frame;
import aircheck.media.footage.Timestamps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;

/**
 * Gives decoding times to frames from any mixture of encoders. The nth frame is decoded when the frame
 * that is shown a fixed number of places before the nth is due, so the times rise and are never late.
 */
final class DecodeClock {
    /** Times that are not yet used; as many as the deepest reordering so far. */
    private final Deque<Long> due = new ArrayDeque<>();

    private OptionalLong last = OptionalLong.empty();

    /**
     * @param frames in decoding order, and all shown after those of the call before
     * @param expectedDepth of the frames to come, so that the steps need not change later
     */
    public List<Frame> time(List<Frame> frames, long shift, long step, int expectedDepth) {
        long[] shown = Frame.sortedTimes(frames);
        deepen(Math.max(expectedDepth, Timestamps.ofFrames(frames).reorderDepth()), shown[0] + shift, step);
        List<Frame> timed = new ArrayList<>(frames.size());
        for (int i = 0; i < shown.length; i++) {
            Frame frame = frames.get(i);
            due.addLast(shown[i] + shift);
            long dts = Math.max(due.removeFirst(), last.orElse(Long.MIN_VALUE) + 1);
            last = OptionalLong.of(dts);
            timed.add(frame.at(Math.max(dts, frame.pts() + shift), dts));
        }
        return timed;
    }

    /** Makes room for deeper reordering by fitting more times in before the next one. */
    private void deepen(int depth, long firstShown, long step) {
        int missing = depth - due.size();
        long next = due.isEmpty() ? firstShown : due.getFirst();
        for (int i = 1; i <= missing; i++) {
            due.addFirst(next - i * (last.isEmpty() ? step : (next - last.getAsLong()) / (missing + 1)));
        }
    }
}
