package aircheck.downloader.tracking;

import aircheck.model.Timeline;
import aircheck.model.playlist.Entry;
import aircheck.model.playlist.MediaPlaylist;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The segments that recent playlists listed, and how to tell that an entry is one of them. */
final class History {
    /** Enough to know the segments in a stale copy of the playlist. */
    private static final int KEPT_BEYOND_PLAYLIST = 100;

    /** A cache may serve a playlist this many segments old. Further back, the numbering has started again. */
    private static final int STALEST = 2;

    /** A backup may be this many segments behind the variant that it takes over from. */
    private static final int MAX_BACKUP_LAG = 30;

    /** Dates that are counted on from a rounded one differ a little from reload to reload. */
    private static final Duration SAME_DATE = Duration.ofMillis(1500);

    private final Map<Long, Slot> bySequence = new HashMap<>();
    private final NavigableMap<Instant, Slot> byDate = new TreeMap<>();
    private final NavigableMap<Long, Slot> byId = new TreeMap<>();
    private Map<String, Slot> lastByAddress = Map.of();
    private long lastSequence = Long.MIN_VALUE + MAX_BACKUP_LAG;
    private boolean ended;
    private boolean namesDiffer;

    /** From a change of variant until the new one lists something new. */
    private boolean failingOver;

    Optional<Slot> newest() {
        return byId.isEmpty() ? Optional.empty() : Optional.of(byId.lastEntry().getValue());
    }

    void forgetNames() {
        lastByAddress = Map.of();
        lastSequence = Long.MAX_VALUE;
    }

    void failOver() {
        failingOver = !byId.isEmpty();
        ended = false;
    }

    /** Moves all numbers so that this slot has that one. Names are forgotten, since they were another server's. */
    void renumber(long id, long sequence) {
        Slot known = byId.get(id);
        if (known == null || lastSequence == Long.MAX_VALUE) {
            return;
        }
        long shift = sequence - known.entry().sequence();
        List<Slot> numbered = List.copyOf(bySequence.values());
        bySequence.clear();
        for (Slot slot : numbered) {
            Slot moved = slot.listedAs(slot.entry().numbered(slot.entry().sequence() + shift));
            bySequence.put(moved.entry().sequence(), moved);
            byId.replace(moved.id(), moved);
        }
        lastSequence += shift;
        lastByAddress = Map.of();
    }

    /** How many entries at a playlist's start are from before all that is known, as in a backup with a longer window. */
    int countOlder(List<Entry> entries, List<Instant> dates, boolean continuous) {
        int count = 0;
        if (dates.isEmpty()) {
            long oldest = continuous && !bySequence.isEmpty() ? Collections.min(bySequence.keySet()) : Long.MIN_VALUE;
            while (count < entries.size() && entries.get(count).sequence() < oldest) {
                count++;
            }
            return count;
        }
        while (count < entries.size()
                && !byDate.isEmpty()
                && dates.get(count).isBefore(byDate.firstKey())
                && find(entries.get(count), dates.get(count), continuous, -1) == null) {
            count++;
        }
        // Dates that have stepped back lead into nothing that is known.
        boolean joinsUp = count < entries.size()
                ? find(entries.get(count), dates.get(count), continuous, -1) != null
                : failingOver;
        return joinsUp ? count : 0;
    }

    /** Whether this playlist's sequence numbers mean what those of the last one did. */
    boolean continuesInto(MediaPlaylist playlist) {
        List<Entry> entries = playlist.entries();
        boolean renumbered = entries.stream().anyMatch(entry -> {
            Slot sameAddress = lastByAddress.get(address(entry));
            Slot sameNumber = bySequence.get(entry.sequence());
            return sameAddress != null
                    && sameNumber != null
                    && !sameNumber.entry().media().name().equals(entry.media().name());
        });
        long last = entries.get(entries.size() - 1).sequence();
        // A finished playlist cannot change, so one that differs from it is a new broadcast.
        return !renumbered
                && (ended
                        ? playlist.ended() && last == lastSequence
                        : last >= lastSequence - (failingOver ? MAX_BACKUP_LAG : STALEST));
    }

    /**
     * The slot that an entry already has, if any.
     *
     * @param afterId the slot must come after this one, since a playlist is in order
     */
    @Nullable
    Slot find(Entry entry, @Nullable Instant date, boolean continuous, long afterId) {
        Slot numbered = bySequence.get(entry.sequence());
        Slot found;
        if (date == null) {
            Slot moved = ended ? null : lastByAddress.get(address(entry));
            found = continuous
                    ? numbered
                    : moved != null && moved.entry().sequence() != entry.sequence() ? moved : null;
        } else if (numbered != null
                && numbered.entry().media().name().equals(entry.media().name())
                && isNear(
                        numbered.stated(),
                        date,
                        SAME_DATE.plus(numbered.precision().counted()))) {
            found = numbered;
        } else if (failingOver) {
            // Another packager reads its own clock.
            Duration half = entry.duration().dividedBy(2);
            Map.Entry<Instant, Slot> dated = byDate.ceilingEntry(date.minus(half));
            found = dated != null && isNear(dated.getKey(), date, half) ? dated.getValue() : null;
        } else {
            Map.Entry<Instant, Slot> dated = byDate.ceilingEntry(date.minus(Timeline.TOLERANCE));
            // Another session may have the show where this one had an ad.
            found = dated != null
                            && Timeline.meet(dated.getKey(), date)
                            && dated.getValue().entry().ad() == entry.ad()
                            && dated.getValue().entry().duration().equals(entry.duration())
                    ? dated.getValue()
                    : null;
        }
        return found != null && found.id() > afterId ? found : null;
    }

    void remember(MediaPlaylist playlist, List<Slot> slots, boolean continuous) {
        failingOver = failingOver && slots.get(slots.size() - 1).id() <= byId.lastKey();
        if (!continuous) {
            bySequence.clear();
        }
        lastByAddress = new HashMap<>();
        namesDiffer = slots.stream()
                                .map(slot -> slot.entry().media().name())
                                .distinct()
                                .count()
                        == slots.size()
                && slots.size() > 1;
        for (Slot slot : slots) {
            Slot replaced = byId.put(slot.id(), slot);
            if (replaced != null) {
                bySequence.remove(replaced.entry().sequence(), replaced);
            }
            bySequence.put(slot.entry().sequence(), slot);
            lastByAddress.put(address(slot.entry()), slot);
            if (slot.stated() != null) {
                byDate.put(slot.stated(), slot);
            }
        }
        while (byId.size() > slots.size() + KEPT_BEYOND_PLAYLIST) {
            Slot old = byId.pollFirstEntry().getValue();
            bySequence.remove(old.entry().sequence(), old);
            if (old.stated() != null) {
                byDate.remove(old.stated(), old);
            }
        }
        long last = slots.get(slots.size() - 1).entry().sequence();
        lastSequence = continuous ? Math.max(lastSequence, last) : last;
        ended = playlist.ended();
    }

    private static boolean isNear(@Nullable Instant one, Instant other, Duration limit) {
        return one != null && Duration.between(one, other).abs().compareTo(limit) <= 0;
    }

    /** Without its query, which may change from reload to reload, if the names alone tell the segments apart. */
    private String address(Entry entry) {
        return namesDiffer
                ? entry.media().name()
                : entry.media().address() + " " + entry.media().range();
    }
}
