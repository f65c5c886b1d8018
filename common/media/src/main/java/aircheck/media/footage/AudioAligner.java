package aircheck.media.footage;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.Ticks;
import aircheck.media.container.AudioFrame;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * Lays whole frames of sound end to end. Each place gets the source frame that is nearest to it, or
 * silence, so the error stays near half a frame and never adds up.
 */
final class AudioAligner {
    /** Times rounded to milliseconds must not make a frame that is half a place off flap between two places. */
    private static final long JITTER_TICKS = Ticks.PER_SECOND / 500;

    private final AudioFormat format;
    private final Bytes silence;
    private final long start;
    private final Consumer<AudioFrame> out;
    private final Deque<AudioFrame> waiting = new ArrayDeque<>();
    private long placed;
    private boolean following;

    AudioAligner(AudioFormat format, long start, Consumer<AudioFrame> out) {
        this.format = format;
        this.start = start;
        this.out = out;
        silence = Aac.silence(format);
    }

    /** Where a restarted encoder's sound overlaps the padding that the old one ended with, the new sound wins. */
    void offer(List<AudioFrame> frames) {
        while (!frames.isEmpty()
                && !waiting.isEmpty()
                && waiting.getLast().pts() > frames.get(0).pts() - format.ticks(1) / 2) {
            waiting.removeLast();
        }
        waiting.addAll(frames);
    }

    /**
     * Fills the places before {@code until}, as far as sound has come for them.
     *
     * @param shift from the source's clock to the cut's
     * @param silentUntil places before this get silence, if nothing has come
     */
    void advance(long shift, long until, long silentUntil) {
        long half = format.ticks(1) / 2;
        for (long place = place(); place + half <= until; place = place()) {
            long tolerance = half + 1 + (following ? JITTER_TICKS : 0);
            while (!waiting.isEmpty() && waiting.getFirst().pts() + shift < place - tolerance) {
                waiting.removeFirst();
            }
            if (waiting.isEmpty() && place >= silentUntil) {
                return;
            }
            following = !waiting.isEmpty() && waiting.getFirst().pts() + shift <= place + tolerance;
            out.accept(new AudioFrame(
                    place, format, following ? waiting.removeFirst().data() : silence));
            placed++;
        }
    }

    /** Forgets the sound that was offered and not used, because the source's clock is about to change. */
    void discard() {
        waiting.clear();
        following = false;
    }

    private long place() {
        return start + format.ticks(placed);
    }
}
