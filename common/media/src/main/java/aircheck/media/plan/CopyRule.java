package aircheck.media.plan;

import aircheck.media.codec.FrameKind;
import aircheck.media.codec.VideoCodec;
import aircheck.media.footage.Gop;
import aircheck.media.footage.Timestamps;
import java.util.function.IntPredicate;

/**
 * The one rule for what is copied: only frames that have lost something they refer to are encoded. So a GOP is copied in
 * decoding order for as long as every frame is wanted unchanged, provided that decoding can begin at its keyframe.
 */
final class CopyRule {
    /**
     * The wanted frames from {@code from} up to {@code to}, in the order shown.
     *
     * @param brokenLink whether its keyframe must be marked as one that follows other frames than it was encoded after
     */
    record Copy(int from, int to, boolean brokenLink) {
        static final Copy NONE = new Copy(0, 0, false);

        boolean isEmpty() {
            return from == to;
        }
    }

    private CopyRule() {}

    /**
     * @param unchanged says, by a wanted frame's index, whether it goes into the video as it is
     * @param afterCopy whether the GOP before it was copied to its end
     */
    static Copy of(Gop gop, IntPredicate unchanged, boolean afterCopy) {
        if (gop.kind() == FrameKind.KEY || (afterCopy && gop.follows())) {
            Copy copy = longestPrefix(gop.stored(), gop.wanted(), unchanged, false);
            if (!copy.isEmpty() || gop.kind() == FrameKind.KEY) {
                return copy;
            }
        }
        // HEVC has a picture type for this join. H.264 has none: the frames after an open keyframe count and order
        // themselves from frames before it, so there copying waits for a closed one.
        if (gop.kind() == FrameKind.OPEN_KEY && gop.format().codec() == VideoCodec.HEVC) {
            return longestPrefix(
                    Timestamps.of(gop.stored().stream()
                            .filter(pts -> pts >= gop.stored().first())),
                    gop.wanted(),
                    unchanged,
                    true);
        }
        return Copy.NONE;
    }

    /** The prefix must be the first frames to be shown too, since what is encoded comes after it in both orders. */
    private static Copy longestPrefix(
            Timestamps stored, Timestamps wanted, IntPredicate unchanged, boolean brokenLink) {
        long earliest = stored.stream().min().orElseThrow();
        int from = wanted.indexFrom(earliest);
        int count = 0;
        int latest = from;
        for (int i = 0; i < stored.size(); i++) {
            int index = wanted.indexFrom(stored.get(i));
            if (index == wanted.size()
                    || wanted.get(index) != stored.get(i)
                    || wanted.get(from) != earliest
                    || !unchanged.test(index)) {
                break;
            }
            latest = Math.max(latest, index);
            count = latest - from == i ? i + 1 : count;
        }
        return count == 0 ? Copy.NONE : new Copy(from, from + count, brokenLink);
    }
}
