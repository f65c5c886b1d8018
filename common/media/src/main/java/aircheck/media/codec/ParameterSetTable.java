package aircheck.media.codec;

import static java.util.stream.Collectors.toMap;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parameter sets of one MP4 sample entry, from any number of encoders. Each has an id of its own, so that none
 * needs to be repeated in the stream (ISO 14496-15 5.3.1). A set whose id is taken gets another, and so do its slices.
 */
public final class ParameterSetTable {
    /** How many ids of each kind are kept from footage, for the encoder's sets. */
    private static final int RESERVED_IDS = 5;

    /** A set as it came, and the id that the set which it refers to has here. */
    private record Source(NalUnit unit, int parentId) {}

    /** The sets of one kind. */
    private static final class Ids {
        private final int count;
        private final Map<Source, Integer> bySource = new HashMap<>();
        private final NavigableMap<Integer, NalUnit> units = new TreeMap<>();

        Ids(int count) {
            this.count = count;
        }

        void truncate(Set<Integer> kept) {
            units.keySet().retainAll(kept);
            bySource.values().retainAll(kept);
        }
    }

    /** How the frames for which some sets are in force must be rewritten. */
    public record Renumbering(Map<Integer, Integer> ppsIds, boolean movesSps) {
        /** Empty for a unit that must go, because it names a sequence parameter set by its old id. */
        public List<NalUnit> apply(NalUnit unit) throws DamagedMediaException {
            if (unit.isSei() && movesSps) {
                return Sei.keeping(
                        unit,
                        message ->
                                message.type() != Sei.BUFFERING_PERIOD && message.type() != Sei.ACTIVE_PARAMETER_SETS);
            }
            return List.of(unit.isSlice() && !ppsIds.isEmpty() ? ParameterSetIds.slice(unit, ppsIds) : unit);
        }
    }

    private final VideoCodec codec;
    private final Ids vps = new Ids(16);
    private final Ids sps;
    private final Ids pps;
    private final Map<ParameterSets, Renumbering> known = new HashMap<>();
    private boolean closedToFootage;
    private boolean sealed;

    public ParameterSetTable(VideoCodec codec) {
        this.codec = codec;
        sps = new Ids(codec == VideoCodec.HEVC ? 16 : 31);
        pps = new Ids(codec == VideoCodec.HEVC ? 64 : 255);
    }

    /** Says that the header may go out at any time, so that only footage with the sets so far can be copied. */
    public void closeToFootage() {
        closedToFootage = true;
    }

    /** Says that the header has gone out, so that no set can be added. */
    public void seal() {
        sealed = true;
    }

    /** Adds the sets of footage. False if they cannot be, and that footage must be encoded again. */
    public boolean admits(ParameterSets sets) {
        try {
            return add(sets, RESERVED_IDS).isPresent();
        } catch (DamagedMediaException unusable) {
            return false;
        }
    }

    /** Adds sets that must be, since their frames have been made. */
    public Renumbering require(ParameterSets sets) throws IOException {
        return add(sets, 0)
                .orElseThrow(() -> new IOException(
                        "the video has parameter sets that its MP4 header cannot take; make it as .mkv or .ts"));
    }

    public List<NalUnit> units() {
        return Stream.of(vps, sps, pps)
                .flatMap(ids -> ids.units.values().stream())
                .toList();
    }

    private Optional<Renumbering> add(ParameterSets sets, int reserved) throws DamagedMediaException {
        Renumbering found = known.get(sets);
        if (found == null) {
            Map<Ids, Set<Integer>> before =
                    Stream.of(vps, sps, pps).collect(toMap(ids -> ids, ids -> Set.copyOf(ids.units.keySet())));
            found = place(sets, reserved);
            if (found == null) {
                before.forEach(Ids::truncate);
            } else {
                known.put(sets, found);
            }
        }
        return Optional.ofNullable(found);
    }

    private @Nullable Renumbering place(ParameterSets sets, int reserved) throws DamagedMediaException {
        Map<Integer, Integer> vpsIds = new HashMap<>();
        Map<Integer, Integer> spsIds = new HashMap<>();
        Map<Integer, Integer> ppsIds = new HashMap<>();
        for (NalUnit unit : sets.units()) {
            int own = ParameterSetIds.id(unit);
            Ids ids = unit.isVps() ? vps : unit.isSps() ? sps : pps;
            Integer parent = unit.isVps() || (unit.isSps() && codec == VideoCodec.H264)
                    ? Integer.valueOf(0)
                    : (unit.isSps() ? vpsIds : spsIds).get(ParameterSetIds.parentId(unit));
            if (parent == null) {
                continue; // It refers to a set that the stream does not have, so no frame can use it.
            }
            Source source = new Source(unit, parent);
            Integer id = ids.bySource.get(source);
            if (id == null) {
                int[] free = IntStream.range(0, ids.count)
                        .filter(other -> !ids.units.containsKey(other)
                                && (!unit.isPps() || ParameterSetIds.canReplace(own, other)))
                        .toArray();
                boolean keepsOwn = Arrays.binarySearch(free, own) >= 0;
                if (sealed
                        || (closedToFootage && reserved > 0)
                        || (free.length <= reserved && !(keepsOwn && unit.isPps()))) {
                    return null;
                }
                id = keepsOwn ? own : free[0];
                ids.bySource.put(source, id);
                ids.units.put(id, ParameterSetIds.set(unit, id, parent));
            }
            (unit.isVps() ? vpsIds : unit.isSps() ? spsIds : ppsIds).put(own, id);
        }
        ppsIds.entrySet().removeIf(entry -> entry.getKey().equals(entry.getValue()));
        return new Renumbering(
                ppsIds,
                spsIds.entrySet().stream().anyMatch(entry -> !entry.getKey().equals(entry.getValue())));
    }
}
