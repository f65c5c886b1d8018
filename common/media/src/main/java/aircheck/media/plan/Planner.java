package aircheck.media.plan;

import static java.util.Objects.requireNonNull;

import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.Frame;
import aircheck.media.footage.Gop;
import aircheck.media.footage.Origin;
import aircheck.media.footage.Timestamps;
import aircheck.media.footage.VideoFile;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns GOPs into pieces, one by one as they come, by the {@link CopyRule}. What is not copied is split into chunks.
 *
 * @param admits whether the container can take frames that have these parameter sets
 * @param chunkLength a chunk ends at the first keyframe after this much
 */
public record Planner(Canvas canvas, Effects effects, Predicate<ParameterSets> admits, Duration chunkLength) {
    @FunctionalInterface
    public interface Sink {
        void accept(Piece piece) throws IOException;
    }

    /** Plans parts that have been read to their ends. */
    public void plan(List<PartTimeline> parts, Sink sink) throws IOException {
        long head = 0;
        for (int i = 0; i < parts.size(); i++) {
            PartTimeline part = parts.get(i);
            Body body = new Body(part, head, sink);
            for (Gop gop : part.gops()) {
                body.add(gop);
            }
            body.finish();
            head = part.overlapStart() < part.length() ? transition(part, parts.get(i + 1), sink) : 0;
        }
    }

    /** Plans a part as it is read. */
    public Body begin(PartTimeline part, Sink sink) {
        return new Body(part, 0, sink);
    }

    /** A chunk for each set of encoder settings that the video may use. */
    public List<Chunk> samples() {
        return Stream.of(Chunk.Kind.EDGE, Chunk.Kind.CONVERTED)
                .filter(kind -> canvas.copies() || kind != Chunk.Kind.EDGE)
                .map(kind -> graph().sample(kind))
                .toList();
    }

    /** Returns the time up to which it uses the next part. */
    private long transition(PartTimeline part, PartTimeline next, Sink sink) throws IOException {
        long overlap = part.length() - part.overlapStart();
        long used = next.timeFrom(Math.max(
                1, overlap - Math.min(PartTimeline.ticks(part.rate(), 1), PartTimeline.ticks(next.rate(), 1)) / 2));
        String type = requireNonNull(part.part().transition()).type();
        List<Shot> last = shots(part, part.overlapStart(), part.length());
        Timestamps times = Timestamps.of(last.stream().flatMapToLong(shot -> shot.times().stream()));
        sink.accept(new Piece.Encoded(
                part.part(),
                times.plus(part.offset()),
                part.offset() + part.length(),
                graph().transition(part, last, next, shots(next, 0, used), type),
                "transition " + type));
        return used;
    }

    /** One for each stretch that can be decoded in one go. */
    private static List<Shot> shots(PartTimeline part, long start, long end) {
        List<Shot> shots = new ArrayList<>();
        for (Gop gop : part.gops()) {
            int from = gop.times().indexFrom(start);
            int to = gop.times().indexFrom(end);
            if (!shots.isEmpty() && gop.follows() && (from < to || isSkipped(gop, end))) {
                shots.add(shots.remove(shots.size() - 1).through(Shot.of(gop, from, to, part.resampled())));
            } else if (from < to) {
                shots.add(Shot.of(gop, from, to, part.resampled()));
            }
        }
        return shots;
    }

    /** At a lower frame rate, a short GOP may begin no frame of the video and yet be on screen for the next. */
    private static boolean isSkipped(Gop gop, long end) {
        return gop.times().isEmpty() && gop.end() < end;
    }

    private FilterGraph graph() {
        return new FilterGraph(canvas, effects);
    }

    /** The frames of one part that no transition takes. */
    public final class Body {
        private final PartTimeline part;
        private final long start;
        private final long end;
        private final Sink sink;
        private @Nullable Shot pending;
        private boolean pendingChanges;
        private boolean afterCopy;

        private Body(PartTimeline part, long start, Sink sink) {
            this.part = part;
            this.start = start;
            this.sink = sink;
            end = part.overlapStart();
        }

        public void add(Gop gop) throws IOException {
            int from = gop.times().indexFrom(start);
            int to = gop.times().indexFrom(end);
            if (pending != null && gop.follows() && isSkipped(gop, end)) {
                pending = pending.through(Shot.of(gop, 0, 0, true));
                return;
            }
            BitSet changed = effects.changed(part, gop.times());
            CopyRule.Copy copy = from < to
                            && !part.resampled()
                            && canvas.copies(gop)
                            && gop.parameterSets().stream().allMatch(admits)
                    ? CopyRule.of(gop, index -> index >= from && index < to && !changed.get(index), afterCopy)
                    : CopyRule.Copy.NONE;
            if (copy.isEmpty()) {
                encode(gop, from, to, changed);
            } else {
                encode(gop, from, copy.from(), changed);
                finish();
                Shot shot = Shot.of(gop, copy.from(), copy.to(), false);
                long first = gop.wanted().get(copy.from());
                long last = gop.wanted().get(copy.to() - 1);
                List<Frame> frames = gop.frames().stream()
                        .filter(frame -> frame.pts() >= first && frame.pts() <= last)
                        .toList();
                sink.accept(new Piece.Copied(
                        part.part(),
                        shot.times().plus(part.offset()),
                        part.offset() + shot.end(),
                        shot.origin(),
                        copy.brokenLink(),
                        afterCopy && gop.follows() && !copy.brokenLink(),
                        frames));
                encode(gop, copy.to(), to, changed);
            }
            afterCopy = !copy.isEmpty()
                    && gop.wanted().get(copy.to() - 1)
                            == gop.stored().stream().max().orElseThrow();
        }

        /** Passes on the frames that were waiting for more to be encoded with. */
        public void finish() throws IOException {
            Shot shot = pending;
            pending = null;
            if (shot != null) {
                boolean unchanged = !pendingChanges && !part.resampled() && !(shot.origin() instanceof Origin.Image);
                Chunk chunk = unchanged ? graph().unchanged(shot) : graph().changed(part, shot);
                sink.accept(new Piece.Encoded(
                        part.part(), shot.times().plus(part.offset()), part.offset() + shot.end(), chunk, why(shot)));
            }
            pendingChanges = false;
        }

        private void encode(Gop gop, int from, int to, BitSet changed) throws IOException {
            if (from >= to) {
                return;
            }
            Shot shot = Shot.of(gop, from, to, part.resampled());
            if (pending != null
                    && gop.follows()
                    && shot.start() - pending.start() < Ticks.ceiling(chunkLength) - VideoFile.JITTER_TICKS) {
                shot = pending.through(shot);
            } else {
                finish();
            }
            pending = shot;
            pendingChanges |= !changed.get(from, to).isEmpty();
        }

        private String why(Shot shot) {
            VideoFormat source = shot.first().format();
            if (shot.origin() instanceof Origin.Image) {
                return "a still";
            }
            if (!canvas.copies()
                    || part.resampled()
                    || source.width() != canvas.format().width()
                    || source.height() != canvas.format().height()) {
                return "every frame changes";
            }
            if (!canvas.copies(shot.first())) {
                return "its format is not the video's";
            }
            return pendingChanges ? "a fade, an overlay or a caption" : "its group of pictures cannot be copied whole";
        }
    }
}
