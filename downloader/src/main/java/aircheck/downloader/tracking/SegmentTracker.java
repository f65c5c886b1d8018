package aircheck.downloader.tracking;

import static java.util.Objects.requireNonNull;

import aircheck.model.Timeline;
import aircheck.model.playlist.Entry;
import aircheck.model.playlist.MediaPlaylist;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives every segment of one stream its slot, and the same slot each time it is listed. */
public final class SegmentTracker {
    /** Stated dates wobble. Up to this far off they are steered towards; further is a jump. */
    private static final Duration WOBBLE = Duration.ofMillis(250);

    private static final Duration WOBBLE_OF_WHOLE_SECONDS = Duration.ofMillis(999);

    /** Numbers that leap further than this past the wall clock do not count missed segments. */
    private static final Duration FURTHEST_AHEAD = Duration.ofSeconds(30);

    /** An anchor this old belongs to an earlier broadcast that happened to use the same names. */
    private static final Duration OLDEST_ANCHOR = Duration.ofMinutes(10);

    private final History history = new History();
    private @Nullable Anchor anchor;
    private long nextId;

    /** @param anchor the last one from before a restart */
    public SegmentTracker(@Nullable Anchor anchor) {
        this.anchor = anchor;
    }

    /** A slot for each entry, in order, but for those from before the recording began. */
    public List<Slot> read(MediaPlaylist listing, Instant now) {
        List<Entry> all = listing.entries();
        if (all.isEmpty()) {
            return List.of();
        }
        List<Instant> allDates = listing.dates();
        boolean continuous = history.continuesInto(listing);
        int older = history.countOlder(all, allDates, continuous);
        if (older == all.size()) {
            return List.of();
        }
        List<Entry> entries = all.subList(older, all.size());
        List<Instant> dates = allDates.isEmpty() ? allDates : allDates.subList(older, all.size());
        MediaPlaylist playlist = new MediaPlaylist(entries, listing.ended());

        Slot newest = history.newest().orElse(null);
        Slot first = history.find(entries.get(0), dates.isEmpty() ? null : dates.get(0), continuous, -1);
        List<Duration> breaks = CuedBreaks.left(entries, carriedBreak(first, continuous ? newest : null));
        boolean wholeSeconds = entries.stream()
                .map(Entry::date)
                .allMatch(date ->
                        date == null || date.truncatedTo(ChronoUnit.SECONDS).equals(date));
        List<Precision> precisions = Precision.of(all, wholeSeconds ? WOBBLE_OF_WHOLE_SECONDS : WOBBLE)
                .subList(older, all.size());
        // Where an entry would begin if the playlist ended just now.
        Instant byWallClock = now.minus(length(entries)).truncatedTo(ChronoUnit.MILLIS);

        List<Slot> slots = new ArrayList<>(entries.size());
        Slot previous = null;
        for (int i = 0; i < entries.size(); i++) {
            Entry entry = entries.get(i);
            Instant date = dates.isEmpty() ? null : dates.get(i);
            Slot known = history.find(entry, date, continuous, previous == null ? -1 : previous.id());
            if (known != null) {
                previous = known.listedAs(entry);
            } else if (date != null) {
                Slot before = previous != null
                        ? previous
                        : newest != null && newest.entry().sequence() + 1 == entry.sequence() ? newest : null;
                previous = dated(entry, date, before, precisions.get(i), breaks.get(i));
            } else {
                Instant start = previous != null
                        ? after(previous, entry, byWallClock)
                        : firstStart(playlist, newest, continuous, byWallClock);
                previous = new Slot(nextId++, entry, start, null, breaks.get(i), false, precisions.get(i));
            }
            slots.add(previous);
            byWallClock = byWallClock.plus(entry.duration());
        }
        history.remember(playlist, slots, continuous);
        Slot last = slots.get(slots.size() - 1);
        anchor = dates.isEmpty()
                ? new Anchor(last.entry().sequence(), last.entry().media().name(), last.start())
                : null;
        return slots;
    }

    /** The slot that an entry without a date would be taken for, by its number. */
    public Optional<Slot> slotOf(Entry entry) {
        return Optional.ofNullable(history.find(entry, null, true, -1));
    }

    /** Says that the next playlist is a new broadcast, whatever its names and numbers. */
    public void forgetNames() {
        history.forgetNames();
    }

    /** Says that the next playlists are another variant's, which may lag, and whose dates may differ a little. */
    public void failOver() {
        history.failOver();
    }

    /** Says which number the next playlists have for a known slot. */
    public void renumber(Slot known, long sequence) {
        history.renumber(known.id(), sequence);
    }

    /** Empty while the playlist has dates of its own. */
    public Optional<Anchor> anchor() {
        return Optional.ofNullable(anchor);
    }

    private static Optional<Duration> carriedBreak(@Nullable Slot first, @Nullable Slot newest) {
        return first != null
                ? Optional.of(first.breakLeft())
                : Optional.ofNullable(newest).map(slot -> CuedBreaks.after(slot.breakLeft(), slot.entry()));
    }

    /** Each step towards a wobbling date is small enough not to count as a hole or an overlap. */
    private Slot dated(Entry entry, Instant date, @Nullable Slot before, Precision precision, Duration breakLeft) {
        Instant start = date;
        boolean jumped = false;
        if (before != null && !Timeline.meet(before.end(), date)) {
            Duration off = Duration.between(before.end(), date);
            if (off.abs().compareTo(precision.wobble()) <= 0 && !before.isAd()) {
                start = off.isNegative()
                        ? before.end().minus(Timeline.TOLERANCE)
                        : before.end().plus(Timeline.TOLERANCE);
            } else {
                jumped = !entry.discontinuity() && before.isWanted();
            }
        }
        return new Slot(nextId++, entry, start.truncatedTo(ChronoUnit.MICROS), date, breakLeft, jumped, precision);
    }

    private static Instant after(Slot previous, Entry entry, Instant byWallClock) {
        return entry.discontinuity()
                ? caughtUp(previous.end(), entry, byWallClock)
                : previous.end().truncatedTo(ChronoUnit.MICROS);
    }

    private Instant firstStart(MediaPlaylist playlist, @Nullable Slot newest, boolean continuous, Instant byWallClock) {
        Entry first = playlist.entries().get(0);
        if (newest == null) {
            return anchored(playlist, byWallClock).orElse(byWallClock);
        }
        long missed = first.sequence() - newest.entry().sequence() - 1;
        if (continuous && missed == 0) {
            return after(newest, first, byWallClock);
        }
        if (continuous && missed > 0) {
            // Segments that came and went unseen leave a hole of their size, unless the numbers only leapt.
            Instant counted = newest.end().plus(newest.entry().duration().multipliedBy(Math.min(missed, 1_000_000)));
            if (counted.isBefore(byWallClock.plus(FURTHEST_AHEAD))) {
                return caughtUp(counted, first, byWallClock);
            }
        }
        int known = continuous ? indexOfKnown(playlist) : -1;
        if (known > 0) {
            Slot slot = requireNonNull(history.find(playlist.entries().get(known), null, true, -1));
            return slot.start().minus(length(playlist.entries().subList(0, known)));
        }
        return caughtUp(newest.end(), first, byWallClock);
    }

    private int indexOfKnown(MediaPlaylist playlist) {
        List<Entry> entries = playlist.entries();
        return IntStream.range(0, entries.size())
                .filter(i -> history.find(entries.get(i), null, true, -1) != null)
                .findFirst()
                .orElse(-1);
    }

    private Optional<Instant> anchored(MediaPlaylist playlist, Instant byWallClock) {
        List<Entry> entries = playlist.entries();
        if (anchor == null) {
            return Optional.empty();
        }
        long index = anchor.sequence() - entries.get(0).sequence();
        if (index < 0
                || index >= entries.size()
                || !entries.get((int) index).media().name().equals(anchor.name())) {
            return Optional.empty();
        }
        Instant start = anchor.start().minus(length(entries.subList(0, (int) index)));
        return playlist.ended() || start.isAfter(byWallClock.minus(OLDEST_ANCHOR))
                ? Optional.of(start)
                : Optional.empty();
    }

    /** At a break in the stream, our clock is set forward if it is further behind than reloading could explain. */
    private static Instant caughtUp(Instant start, Entry entry, Instant byWallClock) {
        return start.isBefore(
                        byWallClock.minus(entry.duration().multipliedBy(3)).minusSeconds(2))
                ? byWallClock
                : start.truncatedTo(ChronoUnit.MICROS);
    }

    /** In whole microseconds, as starts are, so that counting back and counting on agree. */
    private static Duration length(List<Entry> entries) {
        return entries.stream()
                .map(entry -> entry.duration().truncatedTo(ChronoUnit.MICROS))
                .reduce(Duration.ZERO, Duration::plus);
    }
}
