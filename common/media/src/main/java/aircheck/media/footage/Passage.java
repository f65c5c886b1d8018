package aircheck.media.footage;

import aircheck.archive.Archive;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.Ticks;
import aircheck.media.container.Frame;
import aircheck.media.process.Ffmpeg;
import aircheck.model.Segment;
import aircheck.model.TimeRange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Frames that follow each other in the archive, in one format. It names its segments by their hashes, so any
 * node that holds them reads the very same frames.
 *
 * @param segments their paths
 * @param parameterSets in hexadecimal, for a stream that does not repeat them
 * @param firstTicks and {@code lastTicks} are the times of its first and last frames, from the first segment's date
 */
public record Passage(List<String> segments, String parameterSets, long firstTicks, long lastTicks) {
    /** Where the first frame is in an excerpt: far enough from zero for the frames that it is decoded from. */
    public static final long EXCERPT_TICKS = 10_000 * Ticks.PER_SECOND;

    /**
     * @param input all that a decoder needs to show the passage, whose first frame is at {@link #EXCERPT_TICKS}
     * @param frames the passage's own, in decoding order
     */
    public record Excerpt(List<Frame> input, List<Frame> frames) {}

    /** ffmpeg's filter that picks the passage from its excerpt, by the exact times. */
    public String trim() {
        return "settb=1/" + Ticks.PER_SECOND + ",trim=start_pts=" + EXCERPT_TICKS + ":end_pts="
                + (EXCERPT_TICKS + lastTicks - firstTicks + 1);
    }

    public Excerpt read(Archive archive, Ffmpeg ffmpeg) throws IOException {
        List<Segment> parsed = segments.stream()
                .map(path -> Segment.tryParsePath(path).orElseThrow())
                .toList();
        TimeRange all = new TimeRange(
                        parsed.get(0).start(), parsed.get(parsed.size() - 1).end())
                .widen(Segment.LONGEST);
        List<Frame> input = new ArrayList<>();
        GopReader.Listener listener = (gop, wanted) -> {
            if (gop.frames().stream().anyMatch(this::holds)) {
                input.addAll(input.isEmpty() ? gop.leadInFrom(firstTicks) : List.of());
                input.addAll(gop.frames());
            }
        };
        GopReader.readAll(
                new SegmentReader(
                        Footage.bare(archive), new Stretch(all, parsed, 0, parsed.size()), true, List.of(), ffmpeg),
                Bytes.ofHex(parameterSets),
                listener);
        while (!input.isEmpty() && input.get(input.size() - 1).pts() > lastTicks) {
            input.remove(input.size() - 1);
        }
        if (input.stream().noneMatch(frame -> frame.pts() == firstTicks)
                || input.stream().noneMatch(frame -> frame.pts() == lastTicks)) {
            throw new IOException(
                    segments.get(0) + ", or a segment after it, has gone or been damaged since the work began");
        }
        return new Excerpt(
                input.stream()
                        .map(frame -> frame.shift(EXCERPT_TICKS - firstTicks))
                        .toList(),
                input.stream().filter(this::holds).toList());
    }

    private boolean holds(Frame frame) {
        return frame.pts() >= firstTicks && frame.pts() <= lastTicks;
    }
}
