package aircheck.media.footage;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import aircheck.archive.Archive;
import aircheck.archive.SegmentIndex;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.container.Media;
import aircheck.media.container.SegmentFormat;
import aircheck.model.InvalidInputException;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.Timeline;
import aircheck.model.edit.Edit;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The segments that a video will use, chosen and checked before any of it is read. */
public final class Footage {
    public static final int MOST_RANGES = Edit.MOST_PARTS;

    /** About five days of 2 s segments. */
    private static final int MOST_SEGMENTS = 220_000;

    /** A keyframe further than this before a range is not looked for. */
    private static final Duration LOOK_BACK = Duration.ofSeconds(60);

    /** For a still, in which there may be no frame at all. */
    private static final Duration LONG_LOOK_BACK = Duration.ofHours(1);

    private static final int HOLES_NAMED = 3;

    private final Archive archive;
    private final @Nullable SegmentIndex index;
    private final Set<Warning> warnings = ConcurrentHashMap.newKeySet();
    private final List<Stretch> stretches;
    private final boolean allowHoles;
    private volatile boolean skippedDamage;

    private Footage(Archive archive, @Nullable SegmentIndex index, List<Stretch> stretches, boolean allowHoles) {
        this.archive = archive;
        this.index = index;
        this.stretches = stretches;
        this.allowHoles = allowHoles;
    }

    public static Footage of(SegmentIndex index, StreamId stream, List<TimeRange> ranges, boolean allowHoles)
            throws MissingFootageException {
        if (ranges.isEmpty() || ranges.size() > MOST_RANGES) {
            throw new InvalidInputException("range", "must be given 1 to " + MOST_RANGES + " times");
        }
        List<Stretch> stretches = new ArrayList<>();
        int segments = 0;
        for (TimeRange range : ranges) {
            Timeline timeline = index.timeline(stream, range);
            requireFootage(stream, timeline, allowHoles);
            segments += timeline.spans().size();
            if (segments > MOST_SEGMENTS) {
                throw new InvalidInputException("range", "covers over " + MOST_SEGMENTS + " segments; cut it in parts");
            }
            for (List<Segment> unbroken : splitAtHoles(timeline)) {
                stretches.add(withNeighbours(index, range, unbroken, LOOK_BACK));
            }
        }
        return new Footage(index.archive(), index, stretches, allowHoles);
    }

    /** The stretches of clock time that a cut of a range shows, with holes allowed; none if it has no footage. */
    public static List<TimeRange> shown(SegmentIndex index, StreamId stream, TimeRange range) throws IOException {
        return index.timeline(stream, range).segments().isEmpty()
                ? List.of()
                : of(index, stream, List.of(range), true).shown();
    }

    /** For reading segments that were chosen earlier. */
    static Footage bare(Archive archive) {
        return new Footage(archive, null, List.of(), true);
    }

    /** The stretches of clock time that the cut shows, in the order in which it shows them. */
    public List<TimeRange> shown() throws IOException {
        List<TimeRange> shown = new ArrayList<>();
        for (Stretch stretch : stretches) {
            Instant from = null;
            Instant to = Instant.MIN;
            for (Segment segment : stretch.inRange()) {
                if (from != null && !Timeline.meet(to, segment.start())) {
                    shown.add(new TimeRange(from, to).clip(stretch.range()));
                    from = null;
                }
                from = requireNonNullElse(from, segment.start());
                to = segment.type() == SegmentType.FULL
                        ? segment.end()
                        : segment.start().plus(measure(segment));
            }
            shown.add(new TimeRange(requireNonNull(from), to).clip(stretch.range()));
        }
        return shown;
    }

    /** A doubted segment may hold less than its name says. */
    private Duration measure(Segment segment) throws IOException {
        try {
            return Media.read(file(segment)).length();
        } catch (DamagedMediaException | NoSuchFileException unusable) {
            return Duration.ZERO;
        }
    }

    /** About how long the cut will be. */
    public Duration length() {
        return stretches.stream().map(stretch -> stretch.covered().length()).reduce(Duration.ZERO, Duration::plus);
    }

    /** Whether reading has found a hole that the segments' names did not show, and has gone round it. */
    public boolean skippedDamage() {
        return skippedDamage;
    }

    /** What reading has found so far that a video of it cannot keep. */
    public Set<Warning> warnings() {
        return Set.copyOf(warnings);
    }

    public StreamId stream() {
        return stretches.get(0).segments().get(0).stream();
    }

    /** The last seconds of its first few long stretches. They start in mid-footage, where what looks like a hole is not one. */
    public List<Footage> tails(int limit) {
        return stretches.stream()
                .flatMap(stretch -> stretch.tail().stream())
                .limit(limit)
                .map(tail -> new Footage(archive, index, List.of(tail), true))
                .toList();
    }

    /** Its segments, if they are all transport streams. A stream changes its container seldom, so the ends of each stretch speak for it. */
    public Optional<List<Segment>> asTransportStreams() throws IOException {
        for (Stretch stretch : stretches) {
            for (int end : List.of(stretch.from(), stretch.to() - 1)) {
                if (format(stretch.segments().get(end))
                        .filter(SegmentFormat::isMp4)
                        .isPresent()) {
                    return Optional.empty();
                }
            }
        }
        return Optional.of(stretches.stream()
                .flatMap(stretch -> stretch.inRange().stream())
                .toList());
    }

    /** The part of its first range that it covers, from the first segment on. */
    public TimeRange firstCovered() {
        return stretches.get(0).covered();
    }

    /** The same segments, with a longer range. */
    public Footage widened(Duration margin) {
        return with(stretches.stream()
                .map(stretch ->
                        new Stretch(stretch.range().widen(margin), stretch.segments(), stretch.from(), stretch.to()))
                .toList());
    }

    /** One for each stretch without a hole. */
    public List<Footage> unbroken() {
        return stretches.stream().map(stretch -> with(List.of(stretch))).toList();
    }

    /** The same, widened to whole segments. */
    public Footage rough() {
        return with(stretches.stream().map(Stretch::whole).toList());
    }

    /** One for each piece of footage that has no hole and no change of format, and so can be copied as it is. */
    public List<Footage> split() throws IOException {
        List<Footage> pieces = new ArrayList<>();
        for (Stretch stretch : stretches) {
            int from = stretch.from();
            SegmentFormat format = null;
            for (int i = from; i < stretch.to(); i++) {
                SegmentFormat shape = format(stretch.segments().get(i)).orElse(format);
                if (format != null && shape != null && !format.isEncodedLike(shape)) {
                    pieces.add(with(List.of(stretch.between(from, i))));
                    from = i;
                }
                format = shape != null && shape.video() == null && format != null && format.isEncodedLike(shape)
                        ? format
                        : shape;
            }
            pieces.add(with(List.of(stretch.between(from, stretch.to()))));
        }
        return pieces;
    }

    List<Stretch> stretches() {
        return stretches;
    }

    Path file(Segment segment) {
        return archive.file(segment);
    }

    private Footage with(List<Stretch> others) {
        return new Footage(archive, index, others, allowHoles);
    }

    void warn(Warning warning) {
        warnings.add(warning);
    }

    /** Empty for a segment that is damaged or has gone. */
    private Optional<SegmentFormat> format(Segment segment) throws IOException {
        try {
            return Optional.of(SegmentFormat.of(file(segment)));
        } catch (DamagedMediaException | NoSuchFileException unusable) {
            return Optional.empty();
        }
    }

    /** The stretch from where reading must begin: a segment before the range, and further back until one begins with a keyframe. */
    Stretch fromKeyframe(Stretch stretch, boolean video) throws IOException {
        int first = Math.max(0, stretch.from() - 1);
        boolean seenKeyframe = false;
        for (; video && first >= 0; first--) {
            Optional<SegmentFormat> format = format(stretch.segments().get(first));
            seenKeyframe |= format.map(SegmentFormat::video).isPresent();
            if (format.map(SegmentFormat::beginsWithKey).orElse(true)) {
                break;
            }
        }
        if (first < 0 && !seenKeyframe && index != null && stretch.from() > 0) {
            Stretch longer = withNeighbours(index, stretch.range(), stretch.inRange(), LONG_LOOK_BACK);
            return longer.from() > stretch.from() ? fromKeyframe(longer, true) : stretch;
        }
        return stretch.startingAt(Math.max(0, first));
    }

    /** Damage that only reading can show is a hole like any other. */
    public void reportHole(String what) throws MissingFootageException {
        if (!allowHoles) {
            throw new MissingFootageException(what, true);
        }
        skippedDamage = true;
    }

    private static void requireFootage(StreamId stream, Timeline timeline, boolean allowHoles)
            throws MissingFootageException {
        if (timeline.segments().isEmpty()) {
            throw new MissingFootageException(stream + " has no footage from " + timeline.range(), false);
        }
        List<Timeline.Hole> holes = timeline.holes();
        if (!allowHoles && !holes.isEmpty()) {
            String named =
                    holes.stream().limit(HOLES_NAMED).map(Object::toString).collect(joining(", "));
            String others = holes.size() > HOLES_NAMED ? ", and " + (holes.size() - HOLES_NAMED) + " more" : "";
            throw new MissingFootageException(stream + " has holes: " + named + others, true);
        }
    }

    private static List<List<Segment>> splitAtHoles(Timeline timeline) {
        List<List<Segment>> parts = new ArrayList<>(List.of(new ArrayList<>()));
        for (Timeline.Span span : timeline.spans()) {
            if (span instanceof Timeline.Footage footage) {
                parts.get(parts.size() - 1).add(footage.segment());
            } else if (span instanceof Timeline.Hole hole && !isComplete(hole.doubted())) {
                parts.add(new ArrayList<>());
            }
        }
        parts.removeIf(List::isEmpty);
        return parts;
    }

    /** A suspect segment has all its frames, so the next one may still follow from it. */
    private static boolean isComplete(@Nullable Segment segment) {
        return segment != null && segment.type() != SegmentType.PARTIAL;
    }

    private static Stretch withNeighbours(
            SegmentIndex index, TimeRange range, List<Segment> unbroken, Duration lookBack) {
        Segment first = unbroken.get(0);
        Segment last = unbroken.get(unbroken.size() - 1);
        List<Segment> segments = new ArrayList<>(unbroken);
        if (!first.start().isAfter(range.start().plus(Timeline.TOLERANCE))) {
            List<Segment> earlier = index.timeline(
                            first.stream(), new TimeRange(first.start().minus(lookBack), first.start()))
                    .segments();
            for (int i = earlier.size() - 1; i >= 0; i--) {
                if (leadsInto(earlier.get(i), segments.get(0))) {
                    segments.add(0, earlier.get(i));
                }
            }
        }
        int from = segments.size() - unbroken.size();
        if (!last.end().isBefore(range.end().minus(Timeline.TOLERANCE))) {
            TimeRange after = new TimeRange(
                    last.end().plus(Timeline.TOLERANCE), last.end().plusSeconds(1));
            index.timeline(last.stream(), after).segments().stream()
                    .filter(next -> leadsInto(last, next))
                    .findFirst()
                    .ifPresent(segments::add);
        }
        return new Stretch(range, segments, from, from + unbroken.size());
    }

    private static boolean leadsInto(Segment segment, Segment next) {
        return isComplete(segment)
                && segment.start().isBefore(next.start())
                && Timeline.meet(segment.end(), next.start());
    }
}
