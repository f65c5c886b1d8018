package aircheck.media;

import static java.util.Objects.requireNonNullElse;

import aircheck.media.codec.Aac;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.VideoCodec;
import aircheck.media.container.Media;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * A second muxer, as awkward as ISO 13818-1 lets one be. It shares no code with the product's. Each liberty is taken or not by chance.
 */
final class Repacketiser {
    private record Unit(long pts, long dts, Bytes bytes) {}

    private final Random random;
    private final boolean splitsFrames;
    private final boolean sharesPackets;
    private final boolean stuffs;
    private final boolean duplicates;
    private final boolean tablesLate;
    private final boolean movesPids;
    private final boolean noDelimiters;
    private final boolean secondProgram;
    private final int padding;
    private final int junk;
    private final int videoPid;
    private final Map<Integer, Integer> counters = new HashMap<>();

    Repacketiser(long seed) {
        random = new Random(seed);
        splitsFrames = random.nextBoolean();
        sharesPackets = random.nextBoolean();
        stuffs = random.nextBoolean();
        duplicates = random.nextBoolean();
        tablesLate = random.nextBoolean();
        movesPids = random.nextInt(4) == 0;
        noDelimiters = random.nextInt(4) == 0;
        secondProgram = random.nextInt(4) == 0;
        padding = List.of(0, 0, 0, 4, 16).get(random.nextInt(5));
        junk = random.nextBoolean() ? 0 : random.nextInt(3000);
        videoPid = 0x30 + random.nextInt(0x1000);
    }

    byte[] rewrite(byte[] segment) throws IOException {
        Media media = Media.parse(segment.clone());
        VideoCodec codec = media.videoCodec();
        List<Unit> video = media.frames().stream()
                .map(frame -> new Unit(
                        frame.pts(),
                        frame.dts(),
                        (noDelimiters && codec.hasNalUnits()
                                ? frame.data().from(frame.data().findStartCode(4))
                                : frame.data())))
                .toList();
        List<Unit> audio = media.audio().stream()
                .map(frame -> new Unit(frame.pts(), frame.pts(), Bytes.of(Aac.adts(frame.format(), frame.data()))))
                .toList();
        int videoType = codec == VideoCodec.HEVC ? 0x24 : codec == VideoCodec.H264 ? 0x1B : 0x02;
        int half = movesPids ? audio.size() / 2 : audio.size();
        List<byte[]> first = tables(videoType, videoPid + 1);
        List<byte[]> sound = pes(videoPid + 1, 0xC0, audio.subList(0, half));
        if (movesPids) {
            sound.addAll(tables(videoType, videoPid + 2));
            sound.addAll(pes(videoPid + 2, 0xC0, audio.subList(half, audio.size())));
        }
        sound.addAll(tablesLate ? random.nextInt(Math.max(1, Math.min(8, sound.size() / 4))) : 0, first);
        List<byte[]> pictures = pes(videoPid, 0xE0, video);
        List<byte[]> other = secondProgram ? pes(videoPid + 9, 0xE0, video.subList(0, 3)) : new ArrayList<>();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        byte[] rubbish = new byte[junk];
        random.nextBytes(rubbish);
        Arrays.fill(rubbish, 0, Math.min(junk, 4), (byte) 0x47);
        out.writeBytes(rubbish);
        List<List<byte[]>> streams = new ArrayList<>(List.of(pictures, pictures, pictures, sound, other));
        while (!streams.stream().allMatch(List::isEmpty)) {
            List<byte[]> stream = streams.get(random.nextInt(streams.size()));
            byte[] packet = stream.isEmpty() ? null : stream.remove(0);
            for (int copies = packet == null ? 0 : duplicates && random.nextInt(20) == 0 ? 2 : 1;
                    copies > 0;
                    copies--) {
                out.writeBytes(new byte[padding == 4 ? 4 : 0]);
                out.writeBytes(packet);
                out.writeBytes(new byte[padding == 16 ? 16 : 0]);
            }
        }
        return out.toByteArray();
    }

    /** A PES packet has the times of the first unit that begins in it. Where there are none for 0.7 s, one is begun. */
    private List<byte[]> pes(int pid, int streamId, List<Unit> units) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        NavigableMap<Integer, Unit> starts = new TreeMap<>();
        NavigableSet<Integer> cuts = new TreeSet<>(List.of(0));
        int shared = 0;
        for (Unit unit : units) {
            starts.put(all.size(), unit);
            shared = sharesPackets && shared < 12 && random.nextInt(3) > 0 ? shared + 1 : 0;
            if (shared == 0) {
                cuts.add(Math.max(0, all.size() - (splitsFrames && random.nextBoolean() ? 2 + random.nextInt(5) : 0)));
            }
            if (splitsFrames && random.nextInt(3) == 0) {
                cuts.add(all.size() + 2 + random.nextInt(unit.bytes.length() - 4));
            }
            all.writeBytes(unit.bytes.toArray());
        }
        byte[] stream = all.toByteArray();
        List<byte[]> packets = new ArrayList<>();
        for (int from : cuts) {
            int to = requireNonNullElse(cuts.higher(from), stream.length);
            Map.Entry<Integer, Unit> first =
                    starts.subMap(from, true, to, false).firstEntry();
            int stuffing = stuffs ? random.nextInt(33) : 0;
            int times = first == null ? 0 : first.getValue().pts == first.getValue().dts ? 1 : 2;
            int length = 3 + 5 * times + stuffing + to - from;
            ByteBuffer packet = ByteBuffer.allocate(6 + length)
                    .putInt(0x100 | streamId)
                    .putShort((short) (length > 0xFFFF || (streamId == 0xE0 && random.nextBoolean()) ? 0 : length));
            packet.put((byte) 0x80)
                    .put((byte) (times == 0 ? 0 : times == 1 ? 0x80 : 0xC0))
                    .put((byte) (5 * times + stuffing));
            for (int i = 0; i < times; i++) {
                long time = (i == 0 ? first.getValue().pts : first.getValue().dts) & 0x1_FFFF_FFFFL;
                packet.put((byte) ((i == 1 ? 0x11 : times == 1 ? 0x21 : 0x31) | (time >> 29)))
                        .putShort((short) ((time >> 14) | 1))
                        .putShort((short) ((time << 1) | 1));
            }
            IntStream.range(0, stuffing).forEach(i -> packet.put((byte) 0xFF));
            packets.addAll(packets(pid, packet.put(stream, from, to - from).array()));
        }
        return packets;
    }

    private List<byte[]> tables(int videoType, int audioPid) {
        ByteBuffer programs =
                ByteBuffer.allocate(secondProgram ? 12 : 8).putInt(0xE010).putInt(0x0005_E020);
        List<byte[]> packets =
                packets(0, section(0, 1, (secondProgram ? programs.putInt(0x0006_E020) : programs).array()));
        if (secondProgram) {
            packets.addAll(packets(
                    0x20,
                    section(
                            2,
                            6,
                            ByteBuffer.allocate(9)
                                    .putInt(0xFFFF_F000)
                                    .put((byte) videoType)
                                    .putShort((short) (0xE000 | (videoPid + 9)))
                                    .putShort((short) 0xF000)
                                    .array())));
        }
        // A descriptor that makes the table span packets.
        int filler = stuffs ? 250 : 0;
        ByteBuffer map = ByteBuffer.allocate(16 + filler)
                .putShort((short) (0xE000 | videoPid))
                .putShort((short) (0xF002 + filler))
                .put((byte) 0xF0)
                .put((byte) filler)
                .put(new byte[filler]);
        map.put((byte) 0x0F).putShort((short) (0xE000 | audioPid)).putShort((short) 0xF000);
        map.put((byte) videoType).putShort((short) (0xE000 | videoPid)).putShort((short) 0xF000);
        packets.addAll(packets(0x20, section(2, 5, map.array())));
        return packets;
    }

    private byte[] section(int table, int id, byte[] body) {
        int pointer = stuffs ? random.nextInt(9) : 0;
        ByteBuffer section = ByteBuffer.allocate(1 + pointer + 12 + body.length)
                .put((byte) pointer)
                .put(new byte[pointer]);
        section.put((byte) table)
                .putShort((short) (0xB000 | (9 + body.length)))
                .putShort((short) id)
                .put((byte) 0xC1)
                .putShort((short) 0)
                .put(body);
        int crc = -1;
        for (int bit = 8 * (1 + pointer); bit < 8 * section.position(); bit++) {
            crc = (crc << 1) ^ (((crc >>> 31) ^ ((section.get(bit / 8) >> (7 - bit % 8)) & 1)) * 0x04C11DB7);
        }
        return section.putInt(crc).array();
    }

    private List<byte[]> packets(int pid, byte[] unit) {
        List<byte[]> packets = new ArrayList<>();
        int at = 0;
        while (at < unit.length) {
            int least = at == 0 && pid <= 0x20 ? 12 : at == 0 ? 4 : 1;
            int count = Math.min(
                    unit.length - at,
                    stuffs && random.nextInt(4) == 0 ? least + random.nextInt(random.nextBoolean() ? 16 : 170) : 184);
            byte[] packet = new byte[188];
            Arrays.fill(packet, (byte) 0xFF);
            ByteBuffer.wrap(packet)
                    .put((byte) 0x47)
                    .putShort((short) (pid | (at == 0 ? 0x4000 : 0)))
                    .put((byte) ((count < 184 ? 0x30 : 0x10) | (counters.merge(pid, 1, Integer::sum) & 15)))
                    .put((byte) (183 - count))
                    .put((byte) 0);
            System.arraycopy(unit, at, packet, 188 - count, count);
            packets.add(packet);
            at += count;
        }
        return packets;
    }
}
