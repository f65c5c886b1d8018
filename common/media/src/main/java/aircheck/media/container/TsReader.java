package aircheck.media.container;

import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.SoundFormat;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/**
 * Reads a transport stream (ISO 13818-1 2.4.3) whose video has one frame in each timed PES packet, as
 * HLS has. The video's bytes are moved together at the front of the same array.
 */
final class TsReader {
    static final int PACKET = 188;
    static final byte SYNC = 0x47;

    private static final int PES_FIXED_HEADER = 9;
    private static final int TIMESTAMP_LENGTH = 5;

    private record Start(int offset, long pts, long dts) {}

    private final byte[] ts;
    private final Program program;
    private final List<Start> starts = new ArrayList<>();
    private final List<AdtsReader.Mark> marks = new ArrayList<>();
    private final ByteArrayOutputStream sound = new ByteArrayOutputStream();
    private int videoLength;
    private OptionalLong reference = OptionalLong.empty();

    private TsReader(byte[] ts) throws DamagedMediaException {
        this.ts = ts;
        program = Program.find(ts);
    }

    static Media read(byte[] ts) throws DamagedMediaException {
        TsReader reader = new TsReader(ts);
        reader.readPackets();
        return reader.media();
    }

    /** The next whole packet at or after an offset, or the array's length. Skips what is not a packet. */
    static int nextPacket(byte[] ts, int from) {
        for (int at = from; at + PACKET <= ts.length; at++) {
            if (ts[at] == SYNC && (at == from || at + PACKET == ts.length || ts[at + PACKET] == SYNC)) {
                return at;
            }
        }
        return ts.length;
    }

    static int pid(byte[] ts, int packet) {
        return ((ts[packet + 1] & 0x1F) << 8) | (ts[packet + 2] & 0xFF);
    }

    static boolean startsUnit(byte[] ts, int packet) {
        return (ts[packet + 1] & 0x40) != 0;
    }

    /** The packet's end if it has no payload. */
    static int payloadStart(byte[] ts, int packet) {
        int control = ts[packet + 3] & 0x30;
        if (control == 0x10) {
            return packet + 4;
        }
        return packet + (control == 0x30 ? Math.min(PACKET, 5 + (ts[packet + 4] & 0xFF)) : PACKET);
    }

    private void readPackets() {
        int videoPid = program.videoPid();
        int soundPid = program.soundPid();
        for (int at = nextPacket(ts, 0); at < ts.length; at = nextPacket(ts, at + PACKET)) {
            int pid = pid(ts, at);
            if (pid != videoPid && pid != soundPid) {
                continue;
            }
            int from = payloadStart(ts, at);
            int end = at + PACKET;
            if (startsUnit(ts, at)) {
                from = readPesHeader(pid == videoPid, from, end);
            }
            if (pid == videoPid) {
                System.arraycopy(ts, from, ts, videoLength, end - from);
                videoLength += end - from;
            } else {
                sound.write(ts, from, end - from);
            }
        }
    }

    /** Notes the packet's times, and returns where its payload begins. */
    private int readPesHeader(boolean video, int from, int end) {
        if (from + PES_FIXED_HEADER > end || ts[from] != 0 || ts[from + 1] != 0 || ts[from + 2] != 1) {
            return end;
        }
        int times = from + PES_FIXED_HEADER;
        int payload = Math.min(end, times + (ts[from + 8] & 0xFF));
        if ((ts[from + 7] & 0x80) != 0 && times + TIMESTAMP_LENGTH <= payload) {
            long pts = timestamp(times);
            boolean hasDts = (ts[from + 7] & 0x40) != 0 && times + 2 * TIMESTAMP_LENGTH <= payload;
            if (video) {
                starts.add(new Start(videoLength, pts, hasDts ? timestamp(times + TIMESTAMP_LENGTH) : pts));
            } else {
                marks.add(new AdtsReader.Mark(sound.size(), pts));
            }
        }
        return payload;
    }

    private long timestamp(int at) {
        long value = ((ts[at] & 0x0EL) << 29)
                | ((ts[at + 1] & 0xFFL) << 22)
                | ((ts[at + 2] & 0xFEL) << 14)
                | ((ts[at + 3] & 0xFFL) << 7)
                | ((ts[at + 4] & 0xFEL) >> 1);
        if (reference.isEmpty()) {
            reference = OptionalLong.of(value);
        }
        return reference.getAsLong() + Ticks.between(reference.getAsLong(), value);
    }

    private Media media() {
        VideoCodec codec = program.videoCodec();
        List<Frame> frames = new ArrayList<>(starts.size());
        for (int i = 0; codec != null && i < starts.size(); i++) {
            Start start = starts.get(i);
            int end = i + 1 < starts.size() ? starts.get(i + 1).offset() : videoLength;
            Bytes data = new Bytes(ts, start.offset(), end - start.offset());
            frames.add(new Frame(start.pts(), start.dts(), AccessUnit.kind(codec, data), data));
        }
        List<SoundFrame> soundFrames = program.soundIsAdts()
                ? AdtsReader.read(Bytes.of(sound.toByteArray()), marks)
                : marks.stream()
                        .map(mark -> new SoundFrame(mark.pts(), SoundFormat.FOREIGN, Bytes.EMPTY))
                        .toList();
        SoundFormat format = soundFrames.isEmpty() ? null : soundFrames.get(0).format();
        return new Media(0, codec, frames, program.soundPid() != Program.NO_PID, format, soundFrames);
    }
}
