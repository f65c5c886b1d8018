package aircheck.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.FrameKind;
import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.SoundFormat;
import aircheck.media.codec.VideoCodec;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads an init section and the movie fragments after it (ISO 14496-12 8.8). */
final class Mp4Reader {
    private static final Set<String> FIRST_BOXES = Set.of("ftyp", "styp", "moov", "moof", "sidx", "free", "emsg");
    private static final int MOST_SAMPLES = 1 << 20;
    private static final int LONGEST_REORDERING = 32;

    private final byte[] bytes;
    private final Map<Long, Mp4Track> tracks = new HashMap<>();
    private final Map<Long, Long> decodeTimes = new HashMap<>();
    private final List<Frame> frames = new ArrayList<>();
    private final List<SoundFrame> sound = new ArrayList<>();
    private Mp4Track.@Nullable Video video;
    private @Nullable ParameterSets sets;
    private @Nullable SoundFormat soundFormat;
    private long dataEnd;
    private long samples;

    private Mp4Reader(byte[] bytes) {
        this.bytes = bytes;
    }

    static boolean recognises(byte[] bytes) {
        return bytes.length >= 8 && FIRST_BOXES.contains(new String(bytes, 4, 4, ISO_8859_1));
    }

    static Media read(byte[] bytes) throws DamagedMediaException {
        try {
            return new Mp4Reader(bytes).read();
        } catch (BufferUnderflowException truncated) {
            throw new DamagedMediaException("a box of its MP4 ends early");
        }
    }

    private Media read() throws DamagedMediaException {
        Box root = Box.root(bytes);
        Box movie = root.require("moov");
        for (Box track : movie.all("trak")) {
            Optional<Mp4Track> parsed = Mp4Track.parse(movie, track);
            if (parsed.isPresent()) {
                keepIfFirstOfItsKind(parsed.get());
            }
        }
        for (Box fragment : root.all("moof")) {
            dataEnd = fragment.start();
            boolean cutShort = fragment.end() == bytes.length;
            for (Box trackFragment : cutShort ? List.<Box>of() : fragment.all("traf")) {
                readTrackFragment(fragment, trackFragment);
            }
        }
        for (int i = 0; i < frames.size(); i++) {
            if (frames.get(i).kind() == FrameKind.OPEN_KEY) {
                restoreKeyTime(i);
            }
        }
        return new Media(
                movie.end(), video == null ? null : video.codec(), frames, soundFormat != null, soundFormat, sound);
    }

    /**
     * ffmpeg stamps a fragment's first frame with the fragment's earliest time. In an open group that
     * time is a leading frame's, and the keyframe's own is the first place that nothing fills.
     */
    private void restoreKeyTime(int index) {
        Frame key = frames.get(index);
        List<Frame> following = frames.subList(index + 1, Math.min(frames.size(), index + 1 + LONGEST_REORDERING));
        long[] shown = Frame.sortedTimes(following);
        long step = Frame.usualStep(following).orElse(0);
        if (step == 0 || shown[0] != key.pts()) {
            return;
        }
        int last = 0;
        while (last + 1 < shown.length && shown[last + 1] - shown[last] < step * 3 / 2) {
            last++;
        }
        frames.set(index, new Frame(shown[last] + step, key.dts(), key.kind(), key.data()));
    }

    private void keepIfFirstOfItsKind(Mp4Track track) throws DamagedMediaException {
        if (track.coding() instanceof Mp4Track.Video coding && video == null) {
            video = coding;
            sets = new ParameterSets(coding.codec());
            sets.learn(coding.parameterSets());
            tracks.put(track.id(), track);
        } else if (track.coding() instanceof Mp4Track.Sound coding && soundFormat == null) {
            soundFormat = coding.format();
            tracks.put(track.id(), track);
        }
    }

    private void readTrackFragment(Box fragment, Box trackFragment) throws DamagedMediaException {
        ByteBuffer header = trackFragment.require("tfhd").fields();
        int flags = header.getInt();
        Mp4Track track = tracks.get(Integer.toUnsignedLong(header.getInt()));
        if (track == null) {
            return;
        }
        if ((flags & 0x1) != 0) {
            // An absolute offset counts from a file that this segment was cut out of; HLS forbids it.
            Box.skip(header, 8);
        }
        long base = (flags & 0x20001) != 0 ? fragment.start() : dataEnd;
        Box.skip(header, (flags & 0x2) != 0 ? 4 : 0);
        Mp4Track.Defaults defaults = new Mp4Track.Defaults(
                optional(header, flags & 0x8, track.defaults().duration()),
                optional(header, flags & 0x10, track.defaults().size()));
        trackFragment
                .find("tfdt")
                .map(Box::fields)
                .ifPresent(fields -> decodeTimes.put(
                        track.id(),
                        fields.getInt() >>> 24 == 1 ? fields.getLong() : Integer.toUnsignedLong(fields.getInt())));
        dataEnd = base;
        for (Box run : trackFragment.all("trun")) {
            readRun(track, defaults, base, run.fields());
        }
    }

    private void readRun(Mp4Track track, Mp4Track.Defaults defaults, long base, ByteBuffer run)
            throws DamagedMediaException {
        int flags = run.getInt();
        long count = Integer.toUnsignedLong(run.getInt());
        samples += count;
        if (samples > MOST_SAMPLES) {
            throw new DamagedMediaException("its MP4 claims " + samples + " samples");
        }
        if ((flags & 0x1) != 0) {
            dataEnd = base + run.getInt();
        }
        Box.skip(run, (flags & 0x4) != 0 ? 4 : 0);
        long time = decodeTimes.getOrDefault(track.id(), 0L);
        for (long i = 0; i < count; i++) {
            long duration = optional(run, flags & 0x100, defaults.duration());
            long size = optional(run, flags & 0x200, defaults.size());
            optional(run, flags & 0x400, 0);
            int shownAfter = (int) optional(run, flags & 0x800, 0);
            if (size > 0 && dataEnd >= 0 && dataEnd < bytes.length) {
                addSample(track, track.ticks(time + shownAfter), track.ticks(time), (int) dataEnd, size);
            }
            time += duration;
            dataEnd += size;
        }
        decodeTimes.put(track.id(), time);
    }

    /** As in a transport stream, a frame of video that the file cuts short is kept, and one of sound is not. */
    private void addSample(Mp4Track track, long pts, long dts, int offset, long size) throws DamagedMediaException {
        int length = (int) Math.min(size, bytes.length - offset);
        if (track.coding() instanceof Mp4Track.Video coding) {
            Bytes data =
                    coding.codec() == VideoCodec.OTHER ? Bytes.EMPTY : byteStream(offset, length, coding.lengthSize());
            FrameKind kind = AccessUnit.kind(coding.codec(), data);
            frames.add(new Frame(
                    pts,
                    dts,
                    kind,
                    kind == FrameKind.DEPENDENT ? data : requireNonNull(sets).complete(data)));
        } else if (track.coding() instanceof Mp4Track.Sound coding && length == size) {
            sound.add(new SoundFrame(pts, coding.format(), new Bytes(bytes, offset, length)));
        }
    }

    /** Puts start codes where the lengths of NAL units stood: in place, when they are the same size. */
    private Bytes byteStream(int offset, int length, int lengthSize) {
        List<Bytes> parts = new ArrayList<>();
        int end = offset + length;
        int at = offset;
        while (at + lengthSize <= end) {
            long unitLength = 0;
            for (int i = 0; i < lengthSize; i++) {
                unitLength = (unitLength << 8) | (bytes[at + i] & 0xFF);
            }
            int unit = at + lengthSize;
            int next = (int) Math.min(end, unit + unitLength);
            if (lengthSize == AccessUnit.START_CODE.length()) {
                AccessUnit.START_CODE.copyTo(0, bytes, at, lengthSize);
            } else {
                parts.addAll(List.of(AccessUnit.START_CODE, new Bytes(bytes, unit, next - unit)));
            }
            at = next;
        }
        return parts.isEmpty() ? new Bytes(bytes, offset, at - offset) : Bytes.concat(parts);
    }

    private static long optional(ByteBuffer fields, int flag, long otherwise) {
        return flag != 0 ? Integer.toUnsignedLong(fields.getInt()) : otherwise;
    }
}
