package aircheck.media.codec;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The parameter sets that are in force at some point of a stream. It never changes; a stream's next sets make a new one. */
public final class ParameterSets {
    private static final int SPS = 1000;
    private static final int PPS = 2000;

    private final VideoCodec codec;
    /** By their id, plus {@link #SPS} or {@link #PPS}, which is the order in which a decoder needs them. */
    private final NavigableMap<Integer, NalUnit> units;

    private final Map<Integer, SequenceParameterSet> sequences;

    private ParameterSets(
            VideoCodec codec, NavigableMap<Integer, NalUnit> units, Map<Integer, SequenceParameterSet> sequences) {
        this.codec = codec;
        this.units = units;
        this.sequences = sequences;
    }

    public static ParameterSets none(VideoCodec codec) {
        return new ParameterSets(codec, new TreeMap<>(), Map.of());
    }

    /** Those in force after some NAL units; this very object, if they change nothing. */
    public ParameterSets after(List<NalUnit> next) throws DamagedMediaException {
        boolean changes = false;
        for (NalUnit unit : next) {
            changes |= unit.isParameterSet() && !units.containsValue(unit);
        }
        if (!changes) {
            return this;
        }
        NavigableMap<Integer, NalUnit> updated = new TreeMap<>(units);
        Map<Integer, SequenceParameterSet> parsed = new HashMap<>(sequences);
        // A new sequence that brings all its own sets has no use for the old one's, which may not even parse with it.
        if (next.stream().anyMatch(unit -> unit.isSps() && !units.containsValue(unit))
                && next.stream().anyMatch(NalUnit::isPps)) {
            for (NalUnit unit : next) {
                int spsId = unit.isSps() ? SequenceParameterSet.parse(unit).id() : -1;
                for (NalUnit old : units.tailMap(PPS).values()) {
                    PictureParameterSet pps = PictureParameterSet.parse(old);
                    if (pps.spsId() == spsId) {
                        updated.remove(PPS + pps.id());
                    }
                }
            }
        }
        for (NalUnit found : next.stream().filter(NalUnit::isParameterSet).toList()) {
            if (found.bytes().length() > SequenceParameterSet.MAX_BYTES) {
                throw new DamagedMediaException(
                        "a parameter set has " + found.bytes().length() + " bytes");
            }
            // A copy, which does not keep its whole segment in memory.
            NalUnit unit = new NalUnit(codec, Bytes.of(found.bytes().toArray()));
            if (unit.isSps()) {
                SequenceParameterSet sps = SequenceParameterSet.parse(unit);
                parsed.put(sps.id(), sps);
                updated.put(SPS + sps.id(), unit);
            } else {
                updated.put(
                        unit.isVps()
                                ? unit.payload(4).bits(4)
                                : PPS + PictureParameterSet.parse(unit).id(),
                        unit);
            }
        }
        return new ParameterSets(codec, updated, parsed);
    }

    public List<NalUnit> units() {
        return List.copyOf(units.values());
    }

    /** The whole format of a frame for which these are in force. */
    public VideoFormat format(AccessUnit frame) throws DamagedMediaException {
        if (!frame.hasPicture()) {
            throw new DamagedMediaException("a frame has no picture");
        }
        SliceHeader slice = SliceHeader.parse(frame.firstSlice(), this);
        List<Sei> messages = Sei.of(frame);
        return Sei.apply(messages, slice.sps().format().withFieldOrder(slice.fieldOrder(messages)));
    }

    /** The frame itself if it has all these sets, or else a copy with them in front. */
    public Bytes complete(Bytes frame) {
        AccessUnit parsed = AccessUnit.of(codec, frame);
        if (parsed.head().containsAll(units.values())) {
            return frame;
        }
        List<NalUnit> head = new ArrayList<>(
                parsed.head().stream().filter(NalUnit::isDelimiter).toList());
        head.addAll(units.values());
        parsed.head().stream()
                .filter(unit -> !unit.isDelimiter() && !unit.isParameterSet())
                .forEach(head::add);
        return parsed.withHead(head);
    }

    public boolean isEmpty() {
        return sequences.isEmpty();
    }

    boolean allowsFields() {
        for (SequenceParameterSet sps : sequences.values()) {
            if (!sps.slices().framesOnly()) {
                return true;
            }
        }
        return false;
    }

    SequenceParameterSet sps(int id) throws DamagedMediaException {
        return Optional.ofNullable(sequences.get(id)).orElseThrow(ParameterSets::missing);
    }

    PictureParameterSet pps(int id) throws DamagedMediaException {
        return PictureParameterSet.parse(
                Optional.ofNullable(id > 255 ? null : units.get(PPS + id)).orElseThrow(ParameterSets::missing));
    }

    private static DamagedMediaException missing() {
        return new DamagedMediaException("a keyframe has no parameter sets");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ParameterSets sets && units.equals(sets.units);
    }

    @Override
    public int hashCode() {
        return units.hashCode();
    }
}
