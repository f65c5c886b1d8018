package aircheck.media.cut;

import aircheck.media.codec.VideoFormat;
import aircheck.media.container.Frame;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A group of pictures: a keyframe and the frames stored after it, up to the next keyframe.
 *
 * @param format null in a cut without pictures
 * @param wanted the times of the frames that the cut needs, in order
 * @param step how long a frame is shown
 * @param previous the frames of the group before, if the leading frames of this one refer to them
 */
record Gop(List<Frame> frames, @Nullable VideoFormat format, List<Long> wanted, long step, List<Frame> previous) {
    Frame key() {
        return frames.get(0);
    }

    long firstWanted() {
        return wanted.get(0);
    }

    long lastWanted() {
        return wanted.get(wanted.size() - 1);
    }

    boolean isWantedWhole() {
        return wanted.size() == frames.size();
    }

    /** The keyframe and the frames shown after it, which never need the group before. */
    List<Frame> trailing() {
        return frames.stream().filter(frame -> frame.pts() >= key().pts()).toList();
    }

    /** What a decoder must be given to show the wanted frames, from a cold start. */
    List<Frame> decoderInput() {
        List<Frame> input = new ArrayList<>(firstWanted() < key().pts() ? previous : List.of());
        int end = frames.size();
        while (end > 1 && frames.get(end - 1).pts() > lastWanted()) {
            end--;
        }
        input.addAll(frames.subList(0, end));
        return input;
    }

    /** The same group, with only the wanted frames that are shown before its keyframe. */
    Gop leading() {
        return new Gop(
                frames, format, wanted.stream().filter(pts -> pts < key().pts()).toList(), step, previous);
    }
}
