package aircheck.cutter.production;

import aircheck.archive.Archive;
import aircheck.archive.SegmentIndex;
import aircheck.archive.Upkeep;
import aircheck.cutter.claims.Claim;
import aircheck.cutter.claims.JobFailure;
import aircheck.cutter.events.Event;
import aircheck.model.Segment;
import aircheck.model.TimeRange;
import aircheck.model.Timeline;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a job needs of the archive, and how much of that this node has. */
@Singleton
public final class JobFootage {
    /** Footage that is missing at the end of a range this soon after it has most likely not been recorded yet. */
    private static final Duration STILL_ARRIVING = Duration.ofSeconds(30);

    /** Time for a peer's copy to arrive, so that a job that allows holes does not get one for nothing. */
    private static final Duration REPLACING = Duration.ofSeconds(10);

    private final SegmentIndex index;
    private final Clock clock;

    JobFootage(Archive archive, Clock clock) {
        index = new SegmentIndex(archive, clock, SegmentIndex.DEFAULT_CAPACITY);
        this.clock = clock;
    }

    public SegmentIndex index() {
        return index;
    }

    /** What must stay in the archive while the event is in its present state. */
    public static List<TimeRange> needed(Event event) {
        return Stream.concat(event.ranges().stream(), frame(event).stream()).toList();
    }

    /** What keeps the job from starting here. */
    public List<TimeRange> missing(Event event, boolean allowHoles) {
        List<TimeRange> missing = new ArrayList<>();
        for (TimeRange range : event.ranges()) {
            Timeline timeline = index.timeline(event.stream(), range);
            boolean recent = clock.instant().isBefore(range.end().plus(STILL_ARRIVING));
            timeline.holes().stream()
                    .map(hole -> hole.range().clip(range))
                    .filter(hole -> !allowHoles
                            || timeline.segments().isEmpty()
                            || (recent && hole.end().equals(range.end())))
                    .forEach(missing::add);
        }
        frame(event)
                .filter(moment -> missing.stream().noneMatch(moment::overlaps))
                .filter(moment ->
                        index.timeline(event.stream(), moment).segments().isEmpty())
                .ifPresent(missing::add);
        return missing;
    }

    /** Damage that still decodes would be published unnoticed, and the scrub may be days away. */
    void requireIntact(Claim claim) throws IOException {
        Event event = claim.event();
        Upkeep upkeep = new Upkeep(index.archive());
        List<String> damaged = new ArrayList<>();
        for (String path : needed(event).stream()
                .flatMap(range -> index.timeline(event.stream(), range).segments().stream())
                .map(Segment::path)
                .distinct()
                .toList()) {
            damaged.addAll(upkeep.setAsideIfDamaged(List.of(path)));
            claim.monitor().advance();
        }
        if (!damaged.isEmpty()) {
            throw JobFailure.postponed(
                    damaged.get(0) + " was damaged, and is set aside",
                    clock.instant().plus(REPLACING));
        }
    }

    private static Optional<TimeRange> frame(Event event) {
        return Optional.ofNullable(event.thumbnailMode.needsFrame() ? event.thumbnailTime : null)
                .map(time -> new TimeRange(time, time.plus(Timeline.TOLERANCE.multipliedBy(2))));
    }
}
