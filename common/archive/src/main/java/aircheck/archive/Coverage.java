package aircheck.archive;

import aircheck.model.Hour;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** How well a range of one stream is covered, as stretches that follow each other without a gap. */
public record Coverage(List<Stretch> stretches) {
    public enum Kind {
        FULL,
        SUSPECT,
        PARTIAL,
        MISSING;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public record Stretch(TimeRange range, Kind kind) {}

    /** An hour at a time, so that a long range needs little memory. */
    public static Coverage of(SegmentIndex index, StreamId stream, TimeRange range) {
        List<Hour> present = index.archive().hours(stream);
        List<Coverage> parts = new ArrayList<>();
        Instant done = range.start();
        // Only an hour that has a folder, or follows one, can have footage.
        for (Hour hour : present.stream()
                .flatMap(folder -> Stream.of(folder, folder.plus(1)))
                .distinct()
                .toList()) {
            TimeRange part = hour.range().clip(range);
            if (!part.length().isZero()) {
                parts.addAll(List.of(missing(done, part.start()), of(index.timeline(stream, part))));
                done = part.end();
            }
        }
        parts.add(missing(done, range.end()));
        return join(parts);
    }

    public static Coverage of(Timeline timeline) {
        List<Stretch> stretches = new ArrayList<>();
        Instant done = timeline.range().start();
        for (Timeline.Hole hole : timeline.holes()) {
            Instant from = hole.range().start().isAfter(done) ? hole.range().start() : done;
            stretches.add(new Stretch(new TimeRange(done, from), Kind.FULL));
            done = hole.range().end().isAfter(from) ? hole.range().end() : from;
            stretches.add(new Stretch(
                    new TimeRange(from, done),
                    hole.doubted() == null
                            ? Kind.MISSING
                            : Kind.valueOf(hole.doubted().type().name())));
        }
        stretches.add(new Stretch(new TimeRange(done, timeline.range().end()), Kind.FULL));
        return join(List.of(new Coverage(stretches)));
    }

    /** Puts neighbouring ranges together. */
    public static Coverage join(List<Coverage> parts) {
        List<Stretch> joined = new ArrayList<>();
        parts.stream()
                .flatMap(part -> part.stretches.stream())
                .filter(stretch -> !stretch.range().length().isZero())
                .forEach(stretch -> {
                    Stretch last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
                    // A sliver of rounding between two doubted segments is no footage of its own.
                    boolean sliver = stretch.kind() == Kind.FULL
                            && Timeline.meet(
                                    stretch.range().start(), stretch.range().end());
                    if (last != null && (last.kind() == stretch.kind() || sliver)) {
                        joined.set(
                                joined.size() - 1,
                                new Stretch(
                                        new TimeRange(
                                                last.range().start(),
                                                stretch.range().end()),
                                        last.kind()));
                    } else {
                        joined.add(stretch);
                    }
                });
        return new Coverage(joined);
    }

    /** Without what is missing before the first footage and after the last, which is no hole. */
    public Coverage trimmed() {
        int from = !stretches.isEmpty() && stretches.get(0).kind() == Kind.MISSING ? 1 : 0;
        int to = stretches.size() > from && stretches.get(stretches.size() - 1).kind() == Kind.MISSING
                ? stretches.size() - 1
                : stretches.size();
        return new Coverage(stretches.subList(from, to));
    }

    public List<Stretch> holes() {
        return stretches.stream().filter(stretch -> stretch.kind() != Kind.FULL).toList();
    }

    public Duration total(Kind kind) {
        return stretches.stream()
                .filter(stretch -> stretch.kind() == kind)
                .map(stretch -> stretch.range().length())
                .reduce(Duration.ZERO, Duration::plus);
    }

    private static Coverage missing(Instant from, Instant to) {
        return new Coverage(List.of(new Stretch(new TimeRange(from, to), Kind.MISSING)));
    }
}
