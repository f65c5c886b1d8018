package aircheck.media.plan;

import aircheck.media.container.Frame;
import aircheck.media.footage.Origin;
import aircheck.media.footage.Timestamps;
import aircheck.model.edit.Part;
import java.util.List;

/** Frames that go into the finished video together. */
public sealed interface Piece {
    Part part();

    /** When each frame is shown, on the clock of the finished video. */
    Timestamps times();

    /** Until when the last is. */
    long end();

    /**
     * @param continues whether its frames come straight after those of the copied piece before it
     * @param frames in decoding order, or none if they must be read again
     */
    record Copied(
            Part part,
            Timestamps times,
            long end,
            Origin origin,
            boolean brokenLink,
            boolean continues,
            List<Frame> frames)
            implements Piece {}

    /** @param why for a person */
    record Encoded(Part part, Timestamps times, long end, Chunk chunk, String why) implements Piece {}
}
