package aircheck.media.plan;

import aircheck.media.codec.Ticks;
import aircheck.media.footage.Timestamps;
import aircheck.media.footage.VideoFile;
import aircheck.model.edit.Caption;
import aircheck.model.edit.Part;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;

/**
 * What is drawn on a video's frames.
 *
 * @param images gives the name of the PNG of a source
 */
public record Effects(List<Caption> captions, UnaryOperator<String> images) {
    public static final Effects NONE = new Effects(List.of(), UnaryOperator.identity());

    /** Captions are timed in hundredths of a second. */
    private static final long CAPTION_SLACK_TICKS = Ticks.PER_SECOND / 100;

    /** A millisecond early, for times that were rounded to one. */
    static long overlayStart(Part.Overlay overlay) {
        return Ticks.ceiling(overlay.start()) - VideoFile.JITTER_TICKS;
    }

    static long overlayEnd(Part.Overlay overlay, PartTimeline timeline) {
        return overlay.end() == null ? timeline.length() : Ticks.ceiling(overlay.end()) - VideoFile.JITTER_TICKS;
    }

    /** Which of some frames of a part are faded or drawn on, by their index. */
    BitSet changed(PartTimeline timeline, Timestamps times) {
        BitSet changed = new BitSet();
        BiConsumer<Long, Long> mark =
                (from, to) -> changed.set(times.indexFrom(from), times.indexFrom(Math.max(from, to)));
        Part part = timeline.part();
        mark.accept(0L, Ticks.ceiling(part.fadeIn()));
        mark.accept(timeline.length() - Ticks.ceiling(part.fadeOut()), timeline.length());
        if (part.overlay() != null) {
            mark.accept(overlayStart(part.overlay()), overlayEnd(part.overlay(), timeline));
        }
        for (Caption caption : captions) {
            mark.accept(
                    Ticks.ceiling(caption.start()) - timeline.offset() - CAPTION_SLACK_TICKS,
                    Ticks.ceiling(caption.end()) - timeline.offset() + CAPTION_SLACK_TICKS);
        }
        return changed;
    }
}
