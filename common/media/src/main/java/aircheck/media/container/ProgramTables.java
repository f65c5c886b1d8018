package aircheck.media.container;

import static java.util.Comparator.comparing;

import aircheck.media.codec.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Gathers the sections of a transport stream's tables (ISO 13818-1 2.4.4). A table counts as changed when its content has,
 * since not every muxer raises the version or the counter.
 */
final class ProgramTables {
    private static final int CRC_LENGTH = 4;
    private static final int ASSOCIATION = 0x00;
    private static final int PROGRAM_MAP = 0x02;

    private final Map<Integer, Bytes> gathering = new HashMap<>();
    private final Map<Integer, Bytes> lastPayloads = new HashMap<>();
    private Bytes lastMap = Bytes.EMPTY;
    private boolean hadSoundChecksum;
    private int programs;

    /** The program to read: the first that has video, or else audio. The tables may come anywhere, and in any order. */
    static Optional<ProgramMap> choose(byte[] ts, TsPackets packets) {
        ProgramTables tables = new ProgramTables();
        NavigableMap<Integer, ProgramMap> maps = new TreeMap<>();
        for (int at = packets.first();
                at < ts.length && (tables.programs == 0 || maps.size() < tables.programs);
                at = packets.after(at)) {
            tables.read(ts, at).forEach(map -> maps.putIfAbsent(map.number(), map));
        }
        return maps.values().stream()
                .min(comparing(map -> map.video().isPresent() ? 0 : map.audio().isEmpty() ? 2 : 1));
    }

    boolean hasSeveralPrograms() {
        return programs > 1;
    }

    /** The new program maps that this packet completes. */
    List<ProgramMap> read(byte[] ts, int packet) {
        int pid = TsPackets.pid(ts, packet);
        int from = TsPackets.payloadStart(ts, packet);
        boolean starts = TsPackets.startsUnit(ts, packet);
        if (from == packet + TsPackets.SIZE
                || (starts ? TsPackets.startsPes(ts, packet) : !gathering.containsKey(pid))) {
            return List.of();
        }
        Bytes payload = Bytes.of(Arrays.copyOfRange(ts, from, packet + TsPackets.SIZE));
        Bytes withCounter = Bytes.of(Arrays.copyOfRange(ts, packet + 3, packet + TsPackets.SIZE));
        if (withCounter.equals(lastPayloads.put(pid, withCounter))) {
            return List.of();
        }
        List<ProgramMap> found = new ArrayList<>();
        int pointed = starts ? Math.min(payload.length(), 1 + payload.at(0)) : payload.length();
        Bytes begun = gathering.remove(pid);
        if (begun != null) {
            takeSections(pid, Bytes.concat(List.of(begun, payload.slice(starts ? 1 : 0, pointed))), found);
        }
        if (starts) {
            gathering.remove(pid);
            takeSections(pid, payload.from(pointed), found);
        }
        return found;
    }

    /** The checksum of Annex A, which is 0 over a section and its own checksum. */
    static int crc(Bytes section) {
        int crc = -1;
        for (int i = 0; i < section.length(); i++) {
            crc ^= section.at(i) << 24;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1) ^ (crc < 0 ? 0x04C11DB7 : 0);
            }
        }
        return crc;
    }

    static int field(Bytes bytes, int at, int mask) {
        return ((bytes.at(at) << 8) | bytes.at(at + 1)) & mask;
    }

    private void takeSections(int pid, Bytes bytes, List<ProgramMap> found) {
        Bytes rest = bytes;
        while (rest.length() > 0 && rest.at(0) != 0xFF) {
            int length = rest.length() < 3 ? Integer.MAX_VALUE : 3 + field(rest, 1, 0xFFF);
            if (length > rest.length()) {
                gathering.put(pid, rest);
                return;
            }
            take(pid, rest.slice(0, length)).ifPresent(found::add);
            rest = rest.from(length);
        }
    }

    private Optional<ProgramMap> take(int pid, Bytes section) {
        boolean inForce = section.length() >= 12 + CRC_LENGTH && (section.at(5) & 1) == 1;
        if (inForce && pid == 0 && section.at(0) == ASSOCIATION) {
            programs = 0;
            for (int at = 8; at + 4 <= section.length() - CRC_LENGTH; at += 4) {
                programs += field(section, at, 0xFFFF) == 0 ? 0 : 1;
            }
        }
        if (!inForce || section.at(0) != PROGRAM_MAP || section.equals(lastMap)) {
            return Optional.empty();
        }
        // Some muxers never get the checksum right. Where one does, a wrong one is damage.
        boolean sound = crc(section) == 0;
        if (!sound && hadSoundChecksum) {
            return Optional.empty();
        }
        hadSoundChecksum = sound;
        lastMap = section;
        return Optional.of(ProgramMap.parse(section.slice(0, section.length() - CRC_LENGTH)));
    }
}
