package aircheck.downloader.tracking;

import aircheck.media.codec.Ticks;
import aircheck.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Places segments in the archive's time. The playlist is believed until the footage shows that its durations are
 * rounded. From then on segments are placed by their timestamps, which works in whatever order they come.
 */
public final class FootageClock {
    /** Timestamps that went through RTMP are whole milliseconds. */
    private static final Duration TIMESTAMP_JITTER = Duration.ofNanos(1_500_000);

    /** Beyond the segments that may still be retried after they have left the playlist. */
    private static final int KEPT_BEFORE_PLAYLIST = 700;

    private static final int MAX_SAVED = 200;

    /** The newest segment whose timestamps are known. */
    public record Landmark(Slot slot, long firstPts) {}

    /**
     * @param ideal where its timestamps put it. Its start may differ, to meet a neighbour, but that is not passed on.
     * @param doubt how far it may be from its true date
     */
    private record Placed(Slot slot, Placement at, Instant ideal, Duration doubt) {}

    /** @param sure whether no segment that is yet to come could change it */
    private record Position(Instant start, Duration doubt, boolean sure, boolean jumped) {}

    /** @param stated from one slot's start to another's, by the playlist */
    private record Distance(Duration stated, Duration error, int awaited, boolean unbroken) {}

    private final NavigableMap<Long, Slot> slots = new TreeMap<>();
    private final NavigableMap<Long, Measurement> measured = new TreeMap<>();
    private final NavigableMap<Long, Placed> placed = new TreeMap<>();
    private final Set<Long> stored = new HashSet<>();
    private long firstListedId;
    private boolean rounded;
    private Duration drift = Duration.ZERO;

    public void listed(List<Slot> listing) {
        listing.forEach(slot -> slots.put(slot.id(), slot));
        if (!listing.isEmpty()) {
            firstListedId = listing.get(0).id();
            long oldest = firstListedId - KEPT_BEFORE_PLAYLIST;
            Stream.of(slots, measured, placed)
                    .forEach(map -> map.headMap(oldest).clear());
            stored.removeIf(id -> id < oldest);
        }
    }

    public boolean isRounded() {
        return rounded;
    }

    /** How far the archive's time is ahead of the time that the stated durations add up to. */
    public Duration drift() {
        return drift;
    }

    public Optional<Landmark> landmark() {
        return Optional.ofNullable(measured.lastEntry())
                .map(newest ->
                        new Landmark(slot(newest.getKey()), newest.getValue().firstPts()));
    }

    /** Takes what a whole segment's timestamps say. */
    public void measure(Slot slot, Measurement footage) {
        slots.putIfAbsent(slot.id(), slot);
        measured.put(slot.id(), footage);
        if (rounded || slot.precision().rounding().isZero()) {
            return;
        }
        Duration stated = slot.entry().duration();
        Duration tolerance = hasOwnDate(slot) ? Timeline.TOLERANCE : TIMESTAMP_JITTER;
        rounded = !length(slot, footage).equals(stated)
                && (stated.compareTo(footage.shortest().minus(tolerance)) < 0
                        || stated.compareTo(footage.longest().plus(tolerance)) > 0);
        for (Slot other : neighbours(measured, slot).map(this::slot).toList()) {
            rounded |= byTimestamps(other, slot, footage)
                    .filter(real -> !isWithin(real.minus(distance(other, slot).stated()), tolerance))
                    .isPresent();
        }
    }

    /** Whether a segment that is still on its way could place this one better. */
    public boolean shouldWait(Slot slot) {
        Measurement footage = measured.get(slot.id());
        if (footage == null
                || placed.containsKey(slot.id())
                || slot.precision().rounding().isZero()) {
            return false;
        }
        if (rounded) {
            return !position(slot, footage).sure();
        }
        boolean offItsDate = slot.stated() != null && (slot.jumped() || !Timeline.meet(slot.start(), slot.stated()));
        boolean unclear = measured.size() == 1
                && !isWithin(footage.length().minus(slot.entry().duration()), TIMESTAMP_JITTER);
        return (offItsDate && isUnseen(slot.id() - 1))
                || (unclear && (isUnseen(slot.id() - 1) || isUnseen(slot.id() + 1)));
    }

    /** The same each time for one slot. */
    public Placement place(Slot slot) {
        slots.putIfAbsent(slot.id(), slot);
        Placed known = placed.get(slot.id());
        return remember(known != null ? known : rounded ? byFootage(slot) : asStated(slot));
    }

    /** For a piece of a segment. It errs on the short side, since cuts pass over a segment that another overlaps. */
    public Placement placePiece(Slot slot, @Nullable Measurement piece) {
        if (!rounded) {
            return asStated(slot).at();
        }
        Duration stated = slot.entry().duration();
        Duration least = stated.minus(slot.precision().rounding());
        Duration half = stated.dividedBy(2);
        return new Placement(micros(position(slot, piece).start()), least.compareTo(half) > 0 ? least : half, false);
    }

    public void stored(Slot slot) {
        stored.add(slot.id());
    }

    public boolean isStored(Slot slot) {
        return stored.contains(slot.id());
    }

    /** Says that the archive has the segment just where its playlist puts it. */
    public void foundAsStated(Slot slot) {
        remember(asStated(slot));
        stored(slot);
    }

    /** Only of what is listed, since an earlier broadcast may have had the same numbers. */
    public ClockState state() {
        List<ClockState.Stretch> stretches = new ArrayList<>();
        List<ClockState.Mark> marks = new ArrayList<>();
        Slot first = null;
        for (Slot slot : slots.tailMap(firstListedId).values()) {
            if (!isStored(slot)) {
                continue;
            }
            Slot next = slots.get(slot.id() + 1);
            boolean last = next == null || !isStored(next) || sequence(next) != sequence(slot) + 1;
            Placed known = placed.get(slot.id());
            if (known != null && (first == null || last)) {
                Measurement footage = measured.get(slot.id());
                marks.add(new ClockState.Mark(
                        sequence(slot),
                        slot.entry().media().name(),
                        known.at().start(),
                        known.at().end(),
                        footage == null ? null : footage.firstPts()));
            }
            first = first == null ? slot : first;
            if (last) {
                stretches.add(new ClockState.Stretch(sequence(first), sequence(slot)));
                first = null;
            }
        }
        return new ClockState(newest(stretches), newest(marks));
    }

    /** Goes on from before a restart, if the first listing is of the same broadcast. */
    public void resume(ClockState state, List<Slot> listing) {
        for (Slot slot : listing) {
            Duration error =
                    slot.precision().rounding().multipliedBy(listing.size()).plusSeconds(2);
            for (ClockState.Mark mark : state.marks()) {
                if (mark.sequence() == sequence(slot)
                        && mark.name().equals(slot.entry().media().name())
                        && isWithin(Duration.between(mark.start(), slot.start()), error)) {
                    Duration length = Duration.between(mark.start(), mark.end());
                    remember(new Placed(slot, new Placement(mark.start(), length, false), mark.start(), Duration.ZERO));
                    if (mark.firstPts() != null) {
                        measured.put(slot.id(), new Measurement(mark.firstPts(), length, length, length));
                    }
                    rounded = true;
                }
            }
        }
        for (Slot slot : rounded ? listing : List.<Slot>of()) {
            if (state.stored().stream()
                    .anyMatch(span -> span.first() <= sequence(slot) && sequence(slot) <= span.last())) {
                stored(slot);
            }
        }
    }

    private Placement remember(Placed one) {
        placed.put(one.slot().id(), one);
        if (placed.lastKey() == one.slot().id()) {
            drift = one.slot().stated() == null
                    ? Duration.between(one.slot().end(), one.at().end())
                    : Duration.ZERO;
        }
        return one.at();
    }

    private static Placed asStated(Slot slot) {
        return new Placed(
                slot, new Placement(slot.start(), slot.entry().duration(), slot.jumped()), slot.start(), Duration.ZERO);
    }

    /** Neighbours are made to meet, so that a small error leaves neither a hole nor an overlap. */
    private Placed byFootage(Slot slot) {
        Measurement footage = measured.get(slot.id());
        Position position = position(slot, footage);
        Duration length = length(slot, footage);
        Duration reach =
                hasOwnDate(slot) ? slot.precision().wobble() : slot.precision().rounding();
        Instant start = micros(position.start());
        Instant end = micros(position.start().plus(length));
        Placed before = placed.get(slot.id() - 1);
        Placed after = placed.get(slot.id() + 1);
        Instant from = before == null ? start : meeting(start, before.at().end(), reach);
        Instant to = after == null ? end : meeting(end, after.at().start(), reach);
        Placement at = to.isAfter(from)
                ? new Placement(from, Duration.between(from, to), position.jumped())
                : new Placement(start, length, position.jumped());
        return new Placed(slot, at, position.start(), position.doubt());
    }

    private static Instant meeting(Instant own, Instant neighbours, Duration reach) {
        return !Timeline.meet(own, neighbours) && isWithin(Duration.between(own, neighbours), reach) ? neighbours : own;
    }

    private Position position(Slot slot, @Nullable Measurement footage) {
        List<Placed> near = neighbours(placed, slot)
                .map(placed::get)
                .filter(Objects::nonNull)
                .toList();
        Optional<Position> counted = near.stream()
                .flatMap(other -> byTimestamps(other.slot(), slot, footage)
                        .map(real -> new Position(other.ideal().plus(real), other.doubt(), true, false))
                        .stream())
                .findFirst()
                .or(() -> near.stream()
                        .min(Comparator.comparingInt(
                                other -> distance(other.slot(), slot).awaited()))
                        .map(other -> byDurations(other, slot, footage)));
        Instant date = slot.stated();
        if (date != null) {
            return byDate(slot, date, counted.filter(Position::sure).orElse(null));
        }
        return counted.orElseGet(() -> new Position(firstStart(slot, footage), Duration.ZERO, true, false));
    }

    /** As the tracker does with stated durations: wobble is steered towards, and a jump is taken as it is. */
    private Position byDate(Slot slot, Instant date, @Nullable Position counted) {
        Precision precision = slot.precision();
        if (counted != null) {
            Duration off = Duration.between(counted.start(), date);
            if (isWithin(off, precision.wobble().plus(precision.counted()).plus(counted.doubt()))) {
                long most = hasOwnDate(slot) ? Timeline.TOLERANCE.toNanos() : 0;
                long step = Math.max(-most, Math.min(most, off.toNanos()));
                return new Position(counted.start().plusNanos(step), counted.doubt(), true, false);
            }
        }
        boolean sure = hasOwnDate(slot)
                || counted != null
                || slots.headMap(slot.id()).keySet().stream().noneMatch(this::isAwaited);
        return new Position(date, precision.counted(), sure, counted != null && slot.jumped());
    }

    /** Each segment between them that is still to come is given the most room that it could need. */
    private Position byDurations(Placed other, Slot slot, @Nullable Measurement footage) {
        Distance distance = distance(other.slot(), slot);
        Duration spare = slot.precision().rounding().multipliedBy(distance.awaited());
        Instant start = other.slot().id() < slot.id()
                ? other.at()
                        .end()
                        .plus(distance.stated())
                        .minus(other.slot().entry().duration())
                        .plus(spare)
                : other.at()
                        .start()
                        .plus(distance.stated())
                        .plus(slot.entry().duration())
                        .minus(length(slot, footage))
                        .minus(spare);
        return new Position(start, other.doubt(), distance.awaited() == 0, false);
    }

    /** The listing still ends about when it was read, if its other segments are rounded as this one is. */
    private Instant firstStart(Slot slot, @Nullable Measurement footage) {
        Duration stated = slot.entry().duration();
        double excess = (double) length(slot, footage).minus(stated).toNanos() / stated.toNanos();
        Instant listedEnd =
                slots.isEmpty() ? slot.end() : slots.lastEntry().getValue().end();
        return slot.start()
                .minusMillis(
                        Math.round(Duration.between(slot.start(), listedEnd).toMillis() * excess));
    }

    /** From the other's start to this one's. Empty unless their timestamps are on one clock. */
    private Optional<Duration> byTimestamps(Slot other, Slot slot, @Nullable Measurement footage) {
        Measurement known = measured.get(other.id());
        if (known == null || footage == null) {
            return Optional.empty();
        }
        Distance distance = distance(other, slot);
        return Optional.of(Ticks.toDuration(Ticks.between(known.firstPts(), footage.firstPts())))
                .filter(real -> distance.unbroken() && isWithin(real.minus(distance.stated()), distance.error()));
    }

    private Distance distance(Slot from, Slot to) {
        if (from.id() > to.id()) {
            Distance back = distance(to, from);
            return new Distance(back.stated().negated(), back.error(), back.awaited(), back.unbroken());
        }
        long unlisted = Math.max(
                0,
                Math.min(
                        1000,
                        sequence(slots.getOrDefault(to.id(), to))
                                - sequence(slots.getOrDefault(from.id(), from))
                                - (to.id() - from.id())));
        Duration sum = from.entry().duration().multipliedBy(1 + unlisted);
        boolean unbroken = !to.entry().discontinuity();
        int awaited = 0;
        for (Slot between : slots.subMap(from.id(), false, to.id(), false).values()) {
            sum = sum.plus(between.entry().duration());
            unbroken &= !between.entry().discontinuity();
            awaited += isAwaited(between.id()) ? 1 : 0;
        }
        // Without dates, the tracker's starts also hold the pauses that it has seen.
        return new Distance(
                to.stated() == null ? Duration.between(from.start(), to.start()) : sum,
                from.precision()
                        .rounding()
                        .multipliedBy(to.id() - from.id() + unlisted)
                        .plus(TIMESTAMP_JITTER),
                awaited,
                unbroken);
    }

    /** A length that rounding cannot explain comes from a still or a jump of timestamps, and is not believed. */
    private static Duration length(Slot slot, @Nullable Measurement footage) {
        Duration stated = slot.entry().duration();
        return footage != null
                        && footage.length()
                                        .minus(stated)
                                        .abs()
                                        .compareTo(slot.precision().rounding())
                                < 0
                ? footage.length()
                : stated;
    }

    private boolean isAwaited(long id) {
        Slot slot = slots.get(id);
        return slot != null && slot.isWanted() && !placed.containsKey(id) && !stored.contains(id);
    }

    private boolean isUnseen(long id) {
        return isAwaited(id) && !measured.containsKey(id);
    }

    private Slot slot(long id) {
        return Objects.requireNonNull(slots.get(id));
    }

    private static Stream<Long> neighbours(NavigableMap<Long, ?> known, Slot slot) {
        return Stream.of(known.lowerEntry(slot.id()), known.higherEntry(slot.id()))
                .filter(Objects::nonNull)
                .map(Map.Entry::getKey);
    }

    private static boolean hasOwnDate(Slot slot) {
        return slot.stated() != null && slot.precision().counted().isZero();
    }

    private static long sequence(Slot slot) {
        return slot.entry().sequence();
    }

    private static boolean isWithin(Duration difference, Duration limit) {
        return difference.abs().compareTo(limit) <= 0;
    }

    private static Instant micros(Instant time) {
        return time.plusNanos(500).truncatedTo(ChronoUnit.MICROS);
    }

    private static <T> List<T> newest(List<T> all) {
        return all.subList(Math.max(0, all.size() - MAX_SAVED), all.size());
    }
}
