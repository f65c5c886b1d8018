package aircheck.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.FrameKind;
import aircheck.media.codec.NalUnit;
import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.VideoCodec;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads an init section and the movie fragments after it (ISO 14496-12 8.8). */
final class Mp4Reader {
    private static final int LONGEST_REORDERING = 32;
    private static final int MAX_TRACKS = 32;
    private static final int NOT_A_SYNC_SAMPLE = 0x10000;

    private final byte[] bytes;
    private final Map<Long, Mp4Track> tracks = new HashMap<>();
    private final Map<Long, Mp4Track.Defaults> unread = new HashMap<>();
    private final Map<Long, Long> decodeTimes = new HashMap<>();
    private final List<Frame> frames = new ArrayList<>();
    private final Map<Long, List<AudioFrame>> audio = new LinkedHashMap<>();
    private final Set<OtherTrack> otherTracks = EnumSet.noneOf(OtherTrack.class);
    private @Nullable VideoCodec videoCodec;
    private SampleEntry.@Nullable Video lastEntry;
    private ParameterSets sets = ParameterSets.none(VideoCodec.OTHER);
    private long dataEnd;
    private long samples;
    private long sampleBytes;

    private Mp4Reader(byte[] bytes) {
        this.bytes = bytes;
    }

    static boolean recognises(byte[] bytes) {
        return bytes.length >= 8 && Box.TOP_LEVEL.contains(new String(bytes, 4, 4, ISO_8859_1));
    }

    static Media read(byte[] bytes) throws DamagedMediaException {
        try {
            return new Mp4Reader(bytes).read();
        } catch (BufferUnderflowException truncated) {
            throw new DamagedMediaException("a box of its MP4 ends early");
        }
    }

    private Media read() throws DamagedMediaException {
        List<Box> boxes = Box.topLevel(bytes);
        Box movie = boxes.stream()
                .filter(box -> box.type().equals("moov"))
                .findFirst()
                .orElseThrow(() -> new DamagedMediaException("its MP4 has no moov box"));
        for (Box track : movie.all("trak").stream().limit(MAX_TRACKS).toList()) {
            addTrack(movie, track);
        }
        for (Box fragment :
                boxes.stream().filter(box -> box.type().equals("moof")).toList()) {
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
        if (samples == 0
                && boxes.stream().noneMatch(box -> box.type().equals("moof"))
                && boxes.stream().anyMatch(box -> box.type().equals("mdat"))) {
            throw new DamagedMediaException(
                    "it is an MP4 that is not fragmented, which HLS does not allow; use it as a clip's src");
        }
        List<AudioTrack> audioTracks = new ArrayList<>();
        audio.forEach((id, own) ->
                audioTracks.add(new AudioTrack(requireNonNull(tracks.get(id)).language(), AudioFrame.detectSbr(own))));
        return new Media(movie.end(), videoCodec, frames, Bytes.EMPTY, audioTracks, otherTracks);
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
        frames.set(index, key.at(shown[last] + step, key.dts()));
    }

    private void addTrack(Box movie, Box box) throws DamagedMediaException {
        String handler = Mp4Track.handler(box);
        if (handler.equals("soun") || (handler.equals("vide") && videoCodec == null)) {
            Mp4Track track = Mp4Track.parse(movie, box);
            if (tracks.put(track.id(), track) != null) {
                throw new DamagedMediaException("its MP4 has two tracks with one id");
            }
            if (track.entry(1) instanceof SampleEntry.Video video) {
                videoCodec = video.coding().codec();
            } else {
                audio.put(track.id(), new ArrayList<>());
            }
        } else {
            long id = box.require("tkhd").fieldAfterTimes();
            unread.put(id, Mp4Track.defaults(movie, id));
            otherTracks.add(
                    switch (handler) {
                        case "vide" -> OtherTrack.VIDEO;
                        case "text", "subt", "sbtl", "clcp" -> OtherTrack.SUBTITLES;
                        default -> OtherTrack.DATA;
                    });
        }
    }

    /** That of a track which is not read is walked too, since the next one's data may follow on from it. */
    private void readTrackFragment(Box fragment, Box trackFragment) throws DamagedMediaException {
        ByteBuffer header = trackFragment.require("tfhd").fields();
        int flags = header.getInt();
        long id = Integer.toUnsignedLong(header.getInt());
        Mp4Track track = tracks.get(id);
        Mp4Track.Defaults usual = track == null ? unread.get(id) : track.defaults();
        if (usual == null) {
            return;
        }
        if ((flags & 0x1) != 0) {
            // An absolute offset counts from a file that this segment was cut out of; HLS forbids it.
            Box.skip(header, 8);
        }
        long base = (flags & 0x20001) != 0 ? fragment.start() : dataEnd;
        Mp4Track.Defaults defaults = new Mp4Track.Defaults(
                optional(header, flags & 0x2, usual.entry()),
                optional(header, flags & 0x8, usual.duration()),
                optional(header, flags & 0x10, usual.size()),
                optional(header, flags & 0x20, usual.flags()));
        trackFragment
                .find("tfdt")
                .map(Box::fields)
                .ifPresent(fields -> decodeTimes.put(
                        id, fields.getInt() >>> 24 == 1 ? fields.getLong() : Integer.toUnsignedLong(fields.getInt())));
        dataEnd = base;
        for (Box run : trackFragment.all("trun")) {
            readRun(id, defaults, base, run.fields());
        }
    }

    private void readRun(long id, Mp4Track.Defaults defaults, long base, ByteBuffer run) throws DamagedMediaException {
        int flags = run.getInt();
        long count = Integer.toUnsignedLong(run.getInt());
        samples += count;
        Media.requireFewFrames(samples);
        if ((flags & 0x1) != 0) {
            dataEnd = base + run.getInt();
        }
        long firstFlags = optional(run, flags & 0x4, defaults.flags());
        Mp4Track track = tracks.get(id);
        long time = decodeTimes.getOrDefault(id, 0L);
        for (long i = 0; i < count; i++) {
            long duration = optional(run, flags & 0x100, defaults.duration());
            long size = optional(run, flags & 0x200, defaults.size());
            boolean sync =
                    (optional(run, flags & 0x400, i == 0 ? firstFlags : defaults.flags()) & NOT_A_SYNC_SAMPLE) == 0;
            int shownAfter = (int) optional(run, flags & 0x800, 0);
            if (track != null && size > 0 && dataEnd >= 0 && dataEnd < bytes.length) {
                int length = (int) Math.min(size, bytes.length - dataEnd);
                countBytes(length);
                // As in a transport stream, a frame of video that the file cuts short is kept, and one of audio is not.
                if (track.entry(defaults.entry()) instanceof SampleEntry.Video video) {
                    addFrame(video, track.ticks(time + shownAfter), track.ticks(time), sync, (int) dataEnd, length);
                } else if (track.entry(defaults.entry()) instanceof SampleEntry.Audio entry && length == size) {
                    requireNonNull(audio.get(id))
                            .add(new AudioFrame(
                                    track.ticks(time), entry.format(), new Bytes(bytes, (int) dataEnd, length)));
                }
            }
            time += duration;
            dataEnd += size;
        }
        decodeTimes.put(id, time);
    }

    /** Samples that overlap, or small keyframes with large headers, could make a small file fill the memory. */
    private void countBytes(int count) throws DamagedMediaException {
        sampleBytes += count;
        if (sampleBytes > 8L * bytes.length + (1 << 20)) {
            throw new DamagedMediaException("its MP4 claims more data than it has");
        }
    }

    private void addFrame(SampleEntry.Video entry, long pts, long dts, boolean sync, int offset, int length)
            throws DamagedMediaException {
        VideoCodec codec = entry.coding().codec();
        if (!codec.hasNalUnits()) {
            frames.add(new Frame(
                    pts,
                    dts,
                    sync ? FrameKind.KEY : FrameKind.DEPENDENT,
                    entry.coding(),
                    new Bytes(bytes, offset, length)));
            return;
        }
        Bytes data = byteStream(offset, length, entry.lengthSize());
        AccessUnit unit = AccessUnit.of(codec, data);
        FrameKind kind = unit.kind();
        sets = (entry.equals(lastEntry) ? sets : ParameterSets.none(codec).after(entry.parameterSets()))
                .after(unit.head());
        lastEntry = entry;
        Bytes whole = kind == FrameKind.DEPENDENT ? data : sets.complete(data);
        countBytes(Math.max(0, whole.length() - data.length()));
        if (unit.hasPicture()) {
            frames.add(new Frame(pts, dts, kind, entry.coding(), whole));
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
            if (lengthSize == NalUnit.START_CODE.length()) {
                NalUnit.START_CODE.copyTo(0, bytes, at, lengthSize);
            } else {
                parts.addAll(List.of(NalUnit.START_CODE, new Bytes(bytes, unit, next - unit)));
            }
            at = next;
        }
        return parts.isEmpty() ? new Bytes(bytes, offset, at - offset) : Bytes.concat(parts);
    }

    private static long optional(ByteBuffer fields, int flag, long otherwise) {
        return flag != 0 ? Integer.toUnsignedLong(fields.getInt()) : otherwise;
    }
}
