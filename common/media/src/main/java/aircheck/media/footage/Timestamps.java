package aircheck.media.footage;

import aircheck.media.container.Frame;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/** A list of times in ticks that never changes. A plan holds one for every frame, so they are not boxed. */
public final class Timestamps {
    private final long[] ticks;

    private Timestamps(long[] ticks) {
        this.ticks = ticks;
    }

    public static Timestamps of(LongStream ticks) {
        return new Timestamps(ticks.toArray());
    }

    public static Timestamps ofFrames(List<Frame> frames) {
        return of(frames.stream().mapToLong(Frame::pts));
    }

    public int size() {
        return ticks.length;
    }

    public boolean isEmpty() {
        return ticks.length == 0;
    }

    public long get(int index) {
        return ticks[index];
    }

    public long first() {
        return ticks[0];
    }

    public long last() {
        return ticks[ticks.length - 1];
    }

    public LongStream stream() {
        return Arrays.stream(ticks);
    }

    public Timestamps slice(int from, int to) {
        return new Timestamps(Arrays.copyOfRange(ticks, from, to));
    }

    public Timestamps plus(long shift) {
        return of(stream().map(time -> time + shift));
    }

    public Timestamps then(Timestamps next) {
        return of(LongStream.concat(stream(), next.stream()));
    }

    /** In a sorted list, the index of the first time at or after this one; the size if there is none. */
    public int indexFrom(long time) {
        int found = Arrays.binarySearch(ticks, time);
        return found >= 0 ? found : -found - 1;
    }

    /** In a list in decoding order, by how many places any frame is stored later than it is shown. */
    public int reorderDepth() {
        long[] shown = ticks.clone();
        Arrays.sort(shown);
        int depth = 0;
        for (int i = 0; i < shown.length; i++) {
            while (i - depth > 0 && shown[i - depth] > ticks[i]) {
                depth++;
            }
        }
        return depth;
    }
}
