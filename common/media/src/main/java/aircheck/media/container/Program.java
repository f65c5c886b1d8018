package aircheck.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.VideoCodec;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which packets of a transport stream hold the video and the sound (ISO 13818-1 2.4.4).
 *
 * @param soundIsAdts false for sound that only ffmpeg can read
 */
record Program(int videoPid, @Nullable VideoCodec videoCodec, int soundPid, boolean soundIsAdts) {
    /** No packet has it. */
    static final int NO_PID = -1;

    static final int H264_TYPE = 0x1B;
    static final int HEVC_TYPE = 0x24;
    static final int ADTS_TYPE = 0x0F;

    private static final int PRIVATE_TYPE = 0x06;
    private static final Set<Integer> OTHER_VIDEO_TYPES = Set.of(0x01, 0x02, 0x10, 0x33, 0x42, 0xD1, 0xEA);
    private static final Set<Integer> OTHER_SOUND_TYPES = Set.of(0x03, 0x04, 0x11, 0x81, 0x82, 0x87);
    private static final Set<String> SOUND_REGISTRATIONS = Set.of("Opus", "AC-3", "EAC3", "BSSD");
    private static final int CRC_LENGTH = 4;

    /** The tables may come anywhere in a segment. */
    static Program find(byte[] ts) throws DamagedMediaException {
        Bytes association = section(ts, 0, 0x00);
        for (int at = 8; at + 4 <= association.length(); at += 4) {
            if (field(association, at, 0xFFFF) != 0) {
                return parse(section(ts, field(association, at + 2, 0x1FFF), 0x02));
            }
        }
        throw new DamagedMediaException("its transport stream lists no program");
    }

    private static Program parse(Bytes map) {
        Program program = new Program(NO_PID, null, NO_PID, false);
        int at = map.length() < 12 ? map.length() : 12 + field(map, 10, 0xFFF);
        while (at + 5 <= map.length()) {
            int next = Math.min(map.length(), at + 5 + field(map, at + 3, 0xFFF));
            program = program.with(map.at(at), field(map, at + 1, 0x1FFF), map.slice(at + 5, next));
            at = next;
        }
        return program;
    }

    private Program with(int type, int pid, Bytes descriptors) {
        VideoCodec codec = type == H264_TYPE ? VideoCodec.H264 : type == HEVC_TYPE ? VideoCodec.HEVC : VideoCodec.OTHER;
        if (videoCodec == null && (codec != VideoCodec.OTHER || OTHER_VIDEO_TYPES.contains(type))) {
            return new Program(pid, codec, soundPid, soundIsAdts);
        }
        boolean isSound = type == ADTS_TYPE
                || OTHER_SOUND_TYPES.contains(type)
                || (type == PRIVATE_TYPE && describesSound(descriptors));
        return isSound && soundPid == NO_PID ? new Program(videoPid, videoCodec, pid, type == ADTS_TYPE) : this;
    }

    private static boolean describesSound(Bytes descriptors) {
        for (int at = 0; at + 2 <= descriptors.length(); at += 2 + descriptors.at(at + 1)) {
            int tag = descriptors.at(at);
            boolean dolby = tag == 0x6A || tag == 0x7A;
            if (dolby
                    || (tag == 0x05
                            && at + 6 <= descriptors.length()
                            && SOUND_REGISTRATIONS.contains(
                                    new String(descriptors.slice(at + 2, at + 6).toArray(), ISO_8859_1)))) {
                return true;
            }
        }
        return false;
    }

    /** The first whole section of a table, less its checksum. */
    private static Bytes section(byte[] ts, int pid, int tableId) throws DamagedMediaException {
        Bytes gathered = Bytes.EMPTY;
        for (int at = TsReader.nextPacket(ts, 0); at < ts.length; at = TsReader.nextPacket(ts, at + TsReader.PACKET)) {
            int from = TsReader.payloadStart(ts, at);
            int end = at + TsReader.PACKET;
            if (TsReader.pid(ts, at) != pid || from == end) {
                continue;
            }
            if (TsReader.startsUnit(ts, at)) {
                from = Math.min(end, from + 1 + (ts[from] & 0xFF));
                gathered = from < end && ts[from] == tableId ? new Bytes(ts, from, end - from) : Bytes.EMPTY;
            } else if (gathered.length() > 0) {
                gathered = Bytes.concat(List.of(gathered, new Bytes(ts, from, end - from)));
            }
            if (gathered.length() >= 3 && gathered.length() >= 3 + field(gathered, 1, 0xFFF)) {
                return gathered.slice(0, Math.max(0, 3 + field(gathered, 1, 0xFFF) - CRC_LENGTH));
            }
        }
        throw new DamagedMediaException("it is neither MP4 nor a transport stream with a program table");
    }

    private static int field(Bytes bytes, int at, int mask) {
        return ((bytes.at(at) << 8) | bytes.at(at + 1)) & mask;
    }
}
