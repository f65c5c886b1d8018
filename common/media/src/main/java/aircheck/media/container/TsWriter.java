package aircheck.media.container;

import static java.util.Objects.requireNonNull;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes H.264 or HEVC and AAC as a transport stream, with the tables before every keyframe. */
public final class TsWriter {
    private static final int PACKET = TsReader.PACKET;
    private static final int PAYLOAD = PACKET - 4;
    private static final int MAP_PID = 0x1000;
    private static final int VIDEO_PID = 0x100;
    private static final int SOUND_PID = 0x101;
    private static final int PACKETS_PER_WRITE = 1024;
    private static final int SOUND_FRAMES_PER_PES = 4;

    /** How long before its decoding time a frame is said to arrive. */
    private static final long ARRIVAL_LEAD_TICKS = Ticks.PER_SECOND / 2;

    private final OutputStream out;
    private final @Nullable VideoCodec codec;
    private final byte[] association;
    private final byte[] programMap;
    private final byte[] buffer = new byte[PACKETS_PER_WRITE * PACKET];
    private final byte[] counters = new byte[MAP_PID + 1];
    private int length;

    /** Without a codec, the stream has sound alone. */
    public TsWriter(OutputStream out, @Nullable VideoCodec codec, boolean hasSound) {
        this.out = out;
        this.codec = codec;
        association = section(0x00, ByteBuffer.allocate(4).putShort((short) 1).putShort((short) (0xE000 | MAP_PID)));
        ByteBuffer map = ByteBuffer.allocate(14);
        map.putShort((short) (0xE000 | (codec == null ? SOUND_PID : VIDEO_PID))).putShort((short) 0xF000);
        if (codec != null) {
            putStream(map, codec == VideoCodec.HEVC ? Program.HEVC_TYPE : Program.H264_TYPE, VIDEO_PID);
        }
        if (hasSound) {
            putStream(map, Program.ADTS_TYPE, SOUND_PID);
        }
        programMap = section(0x02, map);
    }

    /** A whole segment in memory. */
    public static byte[] segment(@Nullable VideoCodec codec, List<Frame> frames, Collection<SoundFrame> sound)
            throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        TsWriter writer = new TsWriter(out, codec, !sound.isEmpty());
        Deque<SoundFrame> queue = new ArrayDeque<>(sound);
        for (Frame frame : frames) {
            writer.write(frame, queue);
        }
        writer.writeSound(queue, Long.MAX_VALUE);
        writer.flush();
        return out.toByteArray();
    }

    /** Writes a frame, after taking from the queue and writing the sound that is due before it. */
    public void write(Frame frame, Deque<SoundFrame> sound) throws IOException {
        if (frame.isKey() || counters[0] == 0) {
            writeTables();
        }
        writeSound(sound, frame.dts());
        Bytes delimiter = AccessUnit.missingDelimiter(requireNonNull(codec), frame.data());
        byte[] head = pesHeader(0xE0, 0, frame.pts(), frame.dts(), delimiter);
        writePes(VIDEO_PID, head, frame.data(), frame.dts(), frame.isKey());
    }

    /** Takes from the queue and writes the sound that is due by a time. */
    public void writeSound(Deque<SoundFrame> sound, long dueBy) throws IOException {
        while (!sound.isEmpty() && sound.getFirst().pts() <= dueBy) {
            List<SoundFrame> group = new ArrayList<>(List.of(sound.removeFirst()));
            SoundFrame first = group.get(0);
            while (group.size() < SOUND_FRAMES_PER_PES
                    && !sound.isEmpty()
                    && follows(first, group.size(), sound.getFirst())) {
                group.add(sound.removeFirst());
            }
            if (codec == null || counters[0] == 0) {
                writeTables();
            }
            Bytes adts = adts(group);
            writePes(
                    SOUND_PID,
                    pesHeader(0xC0, adts.length(), first.pts(), first.pts(), Bytes.EMPTY),
                    adts,
                    first.pts(),
                    true);
        }
    }

    public void flush() throws IOException {
        out.write(buffer, 0, length);
        length = 0;
    }

    private static boolean follows(SoundFrame first, int count, SoundFrame next) {
        return next.format().equals(first.format())
                && Math.abs(first.pts() + first.format().ticks(count) - next.pts()) <= 1;
    }

    private static Bytes adts(List<SoundFrame> frames) {
        int total = 0;
        for (SoundFrame frame : frames) {
            total += Aac.ADTS_HEADER_LENGTH + frame.data().length();
        }
        byte[] stream = new byte[total];
        int at = 0;
        for (SoundFrame frame : frames) {
            Aac.writeHeader(frame.format(), frame.data().length(), stream, at);
            frame.data()
                    .copyTo(0, stream, at + Aac.ADTS_HEADER_LENGTH, frame.data().length());
            at += Aac.ADTS_HEADER_LENGTH + frame.data().length();
        }
        return Bytes.of(stream);
    }

    private void writeTables() throws IOException {
        writeSection(0, association);
        writeSection(MAP_PID, programMap);
    }

    private void writeSection(int pid, byte[] section) throws IOException {
        int at = beginPacket(pid, true, leastAdaptation(pid));
        System.arraycopy(section, 0, buffer, at, section.length);
        Arrays.fill(buffer, at + section.length, length, (byte) 0xFF);
    }

    private void writePes(int pid, byte[] head, Bytes data, long dts, boolean randomAccess) throws IOException {
        boolean carriesClock = pid == VIDEO_PID || codec == null;
        int adaptation = Math.max(carriesClock ? 8 : leastAdaptation(pid), PAYLOAD - head.length - data.length());
        int at = beginPacket(pid, true, adaptation);
        if (carriesClock) {
            int flags = at - adaptation + 1;
            buffer[flags] |= (byte) (randomAccess ? 0x50 : 0x10);
            long clock = dts - ARRIVAL_LEAD_TICKS;
            ByteBuffer.wrap(buffer, flags + 1, 6).putInt((int) (clock >> 1)).putShort((short) ((clock << 15) | 0x7E00));
        }
        System.arraycopy(head, 0, buffer, at, head.length);
        int done = PAYLOAD - adaptation - head.length;
        data.copyTo(0, buffer, at + head.length, done);
        for (; done + PAYLOAD <= data.length(); done += PAYLOAD) {
            data.copyTo(done, buffer, beginPacket(pid, false, 0), PAYLOAD);
        }
        int rest = data.length() - done;
        if (rest > 0) {
            data.copyTo(done, buffer, beginPacket(pid, false, PAYLOAD - rest), rest);
        }
    }

    /** A stream's first packet has a flag to say that its counter starts anew, so that files can be joined end to end. */
    private int leastAdaptation(int pid) {
        return counters[pid] == 0 ? 2 : 0;
    }

    /** Adds a packet with a blank adaptation field of this many bytes, and returns where its payload goes. */
    private int beginPacket(int pid, boolean startsUnit, int adaptation) throws IOException {
        if (length == buffer.length) {
            flush();
        }
        int at = length;
        length += PACKET;
        // Bit 4 of a counter stays set once its stream has begun, and doubles as the packet's payload flag.
        int counter = 0x10 | (counters[pid] & 0x0F);
        boolean first = counters[pid] == 0;
        counters[pid] = (byte) (0x10 | (counter + 1));
        buffer[at] = TsReader.SYNC;
        buffer[at + 1] = (byte) ((startsUnit ? 0x40 : 0) | (pid >> 8));
        buffer[at + 2] = (byte) pid;
        buffer[at + 3] = (byte) (adaptation > 0 ? 0x20 | counter : counter);
        if (adaptation > 0) {
            Arrays.fill(buffer, at + 4, at + 4 + adaptation, (byte) 0xFF);
            buffer[at + 4] = (byte) (adaptation - 1);
            if (adaptation > 1) {
                buffer[at + 5] = (byte) (first ? 0x80 : 0);
            }
        }
        return at + 4 + adaptation;
    }

    /** A payload length of 0 leaves the packet unbounded, which video may be. */
    private static byte[] pesHeader(int streamId, int payloadLength, long pts, long dts, Bytes prefix) {
        int timesLength = pts == dts ? 5 : 10;
        ByteBuffer head = ByteBuffer.allocate(9 + timesLength + prefix.length());
        head.putInt(0x100 | streamId).putShort((short) (payloadLength == 0 ? 0 : 3 + timesLength + payloadLength));
        head.put((byte) 0x84).put((byte) (pts == dts ? 0x80 : 0xC0)).put((byte) timesLength);
        putTimestamp(head, pts == dts ? 0x20 : 0x30, pts);
        if (pts != dts) {
            putTimestamp(head, 0x10, dts);
        }
        return head.put(prefix.toArray()).array();
    }

    private static void putTimestamp(ByteBuffer head, int marker, long ticks) {
        head.put((byte) (marker | ((ticks >> 29) & 0x0E) | 1))
                .putShort((short) ((ticks >> 14) | 1))
                .putShort((short) ((ticks << 1) | 1));
    }

    private static void putStream(ByteBuffer map, int type, int pid) {
        map.put((byte) type).putShort((short) (0xE000 | pid)).putShort((short) 0xF000);
    }

    /** A pointer field, then one section with its checksum (Annex A). */
    private static byte[] section(int tableId, ByteBuffer body) {
        body.flip();
        ByteBuffer section = ByteBuffer.allocate(1 + 8 + body.remaining() + 4);
        section.put((byte) 0).put((byte) tableId).putShort((short) (0xB000 | (5 + body.remaining() + 4)));
        section.putShort((short) 1).put((byte) 0xC1).putShort((short) 0).put(body);
        int crc = -1;
        for (int i = 1; i < section.position(); i++) {
            crc ^= section.get(i) << 24;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1) ^ (crc < 0 ? 0x04C11DB7 : 0);
            }
        }
        return section.putInt(crc).array();
    }
}
