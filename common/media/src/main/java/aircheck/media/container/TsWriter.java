package aircheck.media.container;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.TrackConfig;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoCoding;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a transport stream, with the tables before every keyframe. */
public final class TsWriter implements Muxer {
    private static final VarHandle HEADERS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final int PACKET = TsPackets.SIZE;
    private static final int PAYLOAD = PACKET - 4;
    private static final int MAP_PID = 0x1000;
    private static final int VIDEO_PID = 0x100;
    private static final int FIRST_AUDIO_PID = 0x101;
    /** Just under 256 KiB, which is what a response sends at once. */
    private static final int PACKETS_PER_WRITE = 1394;

    private static final int AUDIO_FRAMES_PER_PES = 4;
    private static final int MAX_AUDIO_PES_BYTES = 60_000;

    /** How long before its decoding time a frame is said to arrive. */
    private static final long ARRIVAL_LEAD_TICKS = Ticks.PER_SECOND / 2;

    private final OutputStream out;
    private final int clockPid;
    private final List<List<AudioFrame>> waiting;
    private final byte[] association;
    private final byte[] programMap;
    private final byte[] buffer = new byte[PACKETS_PER_WRITE * PACKET];
    private final byte[] counters = new byte[MAP_PID + 1];
    private int length;

    /** @param video null for audio alone */
    public TsWriter(OutputStream out, TrackConfig.@Nullable Ts video, List<Muxer.Audio> audio) {
        this.out = out;
        clockPid = video == null ? FIRST_AUDIO_PID : VIDEO_PID;
        waiting =
                audio.stream().<List<AudioFrame>>map(track -> new ArrayList<>()).toList();
        association =
                section(0x00, new BoxWriter("").u16(1).u16(0xE000 | MAP_PID).body());
        BoxWriter map = new BoxWriter("").u16(0xE000 | clockPid).u16(0xF000);
        if (video != null) {
            putStream(map, VIDEO_PID, video);
        }
        for (int i = 0; i < audio.size(); i++) {
            String language = audio.get(i).language();
            Bytes descriptors = language.isEmpty()
                    ? Bytes.EMPTY
                    : new BoxWriter("").u8(0x0A).u8(4).text(language).u8(0).body();
            putStream(
                    map,
                    FIRST_AUDIO_PID + i,
                    audio.get(i).format().foreign() instanceof TrackConfig.Ts own
                            ? own
                            : new TrackConfig.Ts(TrackConfig.Ts.ADTS.streamType(), descriptors));
        }
        programMap = section(0x02, map.body());
    }

    /** How a transport stream lists video of this coding, which has NAL units or came in one. */
    public static TrackConfig.Ts config(VideoCoding coding) {
        if (coding.codec().hasNalUnits()) {
            return coding.codec() == VideoCodec.HEVC ? TrackConfig.Ts.HEVC : TrackConfig.Ts.H264;
        }
        return (TrackConfig.Ts) coding.config();
    }

    /** A whole segment in memory, with up to one track of each kind. */
    public static byte[] segment(List<Frame> frames, List<AudioFrame> audio) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        TsWriter writer = new TsWriter(
                out,
                frames.isEmpty() ? null : config(frames.get(0).coding()),
                audio.isEmpty()
                        ? List.of()
                        : List.of(new Muxer.Audio(audio.get(0).format(), "")));
        int next = 0;
        for (Frame frame : frames) {
            while (next < audio.size() && audio.get(next).pts() <= frame.dts()) {
                writer.writeAudio(0, audio.get(next++));
            }
            writer.writeVideo(frame);
        }
        while (next < audio.size()) {
            writer.writeAudio(0, audio.get(next++));
        }
        writer.finish(0);
        return out.toByteArray();
    }

    @Override
    public void writeVideo(Frame frame) throws IOException {
        if (frame.isKey() || counters[0] == 0) {
            writeTables();
        }
        byte[] head =
                pesHeader(0xE0, 0, frame.pts(), frame.dts(), AccessUnit.missingDelimiter(frame.codec(), frame.data()));
        writePes(VIDEO_PID, head, frame.data(), frame.dts(), frame.isKey());
    }

    @Override
    public void writeAudio(int track, AudioFrame frame) throws IOException {
        List<AudioFrame> group = waiting.get(track);
        if (!group.isEmpty() && !follows(group.get(0), group.size(), frame)) {
            writeWaiting(track);
        }
        group.add(frame);
        if (group.size() == AUDIO_FRAMES_PER_PES) {
            writeWaiting(track);
        }
    }

    @Override
    public void finish(long end) throws IOException {
        for (int track = 0; track < waiting.size(); track++) {
            writeWaiting(track);
        }
        flush();
    }

    private void flush() throws IOException {
        out.write(buffer, 0, length);
        length = 0;
    }

    private static boolean follows(AudioFrame first, int count, AudioFrame next) {
        return first.format().isAac()
                && next.format().equals(first.format())
                && Math.abs(first.pts() + first.format().ticks(count) - next.pts()) <= 1;
    }

    private void writeWaiting(int track) throws IOException {
        List<AudioFrame> group = waiting.get(track);
        if (group.isEmpty()) {
            return;
        }
        if (clockPid == FIRST_AUDIO_PID + track || counters[0] == 0) {
            writeTables();
        }
        AudioFrame first = group.get(0);
        Bytes payload = first.format().isAac()
                ? Bytes.concat(group.stream()
                        .map(frame -> Bytes.of(Aac.adts(frame.format(), frame.data())))
                        .toList())
                : first.data();
        boolean isPrivate = first.format().foreign() instanceof TrackConfig.Ts own
                && (own.streamType() == 0x06 || own.streamType() >= 0x80);
        byte[] head = pesHeader(
                isPrivate ? 0xBD : 0xC0,
                payload.length() > MAX_AUDIO_PES_BYTES ? 0 : payload.length(),
                first.pts(),
                first.pts(),
                Bytes.EMPTY);
        writePes(FIRST_AUDIO_PID + track, head, payload, first.pts(), true);
        group.clear();
    }

    private void writeTables() throws IOException {
        writeSection(0, association);
        writeSection(MAP_PID, programMap);
    }

    private void writeSection(int pid, byte[] section) throws IOException {
        int done = 0;
        while (done < section.length) {
            int at = beginPacket(pid, done == 0, leastAdaptation(pid));
            int count = Math.min(length - at, section.length - done);
            System.arraycopy(section, done, buffer, at, count);
            Arrays.fill(buffer, at + count, length, (byte) 0xFF);
            done += count;
        }
    }

    private void writePes(int pid, byte[] head, Bytes data, long dts, boolean randomAccess) throws IOException {
        boolean carriesClock = pid == clockPid;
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
        while (done + PAYLOAD <= data.length()) {
            done = writeFullPackets(pid, data, done);
        }
        int rest = data.length() - done;
        if (rest > 0) {
            data.copyTo(done, buffer, beginPacket(pid, false, PAYLOAD - rest), rest);
        }
    }

    /** As many as the data fills and the buffer has room for. Most of a cut's time goes here. Returns how much of the data is done. */
    private int writeFullPackets(int pid, Bytes data, int from) throws IOException {
        if (length == buffer.length) {
            flush();
        }
        int count = Math.min((data.length() - from) / PAYLOAD, (buffer.length - length) / PACKET);
        int header = (TsPackets.SYNC << 24) | (pid << 8) | 0x10;
        int counter = counters[pid];
        byte[] target = buffer;
        for (int i = 0, at = length; i < count; i++, at += PACKET) {
            HEADERS.set(target, at, header | ((counter + i) & 0x0F));
            data.copyTo(from + i * PAYLOAD, target, at + PACKET - PAYLOAD, PAYLOAD);
        }
        counters[pid] = (byte) (0x10 | ((counter + count) & 0x0F));
        length += count * PACKET;
        return from + count * PAYLOAD;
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
        buffer[at] = TsPackets.SYNC;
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

    private static void putStream(BoxWriter map, int pid, TrackConfig.Ts config) {
        map.u8(config.streamType())
                .u16(0xE000 | pid)
                .u16(0xF000 | config.descriptors().length())
                .add(config.descriptors());
    }

    /** A pointer field, then one section with its checksum. */
    private static byte[] section(int tableId, Bytes body) {
        Bytes section = new BoxWriter("")
                .u8(tableId)
                .u16(0xB000 | (5 + body.length() + 4))
                .u16(1)
                .u8(0xC1)
                .u16(0)
                .add(body)
                .body();
        return new BoxWriter("")
                .u8(0)
                .add(section)
                .u32(ProgramTables.crc(section))
                .body()
                .toArray();
    }
}
