package aircheck.media.footage;

import aircheck.media.codec.FrameKind;
import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoCoding;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.Frame;
import aircheck.model.Segment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A GOP as the archive has it, on the clock of its run.
 *
 * @param sets in force for its keyframe, and then each time that they change
 * @param segments that hold it, by the time that their dates stand for
 * @param leadIn the GOPs that a decoder may need before it, which themselves have none
 */
record SourceGop(
        List<Frame> frames,
        VideoFormat format,
        List<ParameterSets> sets,
        Map<Segment, Long> segments,
        List<SourceGop> leadIn) {
    Frame key() {
        return frames.get(0);
    }

    SourceGop alone() {
        return new SourceGop(frames, format, sets, segments, List.of());
    }

    /** What must be alike for one decoder to go on from one GOP into the next. */
    record Coding(VideoCoding container, VideoFormat format) {
        boolean matches(Coding other) {
            return container.equals(other.container) && format.matches(other.format);
        }
    }

    Coding coding() {
        return new Coding(key().coding(), format);
    }

    Origin.Archived origin(long firstPts, long lastPts) {
        Map<Segment, Long> all = new LinkedHashMap<>();
        leadIn.forEach(earlier -> all.putAll(earlier.segments));
        all.putAll(segments);
        return new Origin.Archived(
                List.copyOf(all.keySet()),
                (leadIn.isEmpty() ? this : leadIn.get(0)).sets.get(0),
                all.values().iterator().next(),
                firstPts,
                lastPts);
    }

    /**
     * What a decoder must be given before this GOP, to show it from a time on. Only HEVC and MPEG-2 promise that an
     * open keyframe and the frames shown after it need nothing.
     */
    List<Frame> leadInFrom(long firstPts) {
        boolean startsClean = key().kind() == FrameKind.OPEN_KEY
                && (key().codec() == VideoCodec.HEVC || key().codec() == VideoCodec.MPEG2);
        return startsClean && firstPts >= key().pts()
                ? List.of()
                : leadIn.stream().flatMap(earlier -> earlier.frames.stream()).toList();
    }
}
