package aircheck.media.container;

import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.FrameKind;
import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.Sbr;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoFormat;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What can be told of a segment from a few kilobytes of it.
 *
 * @param initHash tells one MP4 init section from another
 * @param beginsWithKey whether its pictures can be decoded without any segment before it
 * @param video null if it has no keyframe
 * @param parameterSets those of its first keyframe, if that has any
 * @param audio the tracks that have frames, by their place among all that it declares
 */
public record SegmentFormat(
        int initLength,
        int initHash,
        long size,
        long firstPts,
        boolean beginsWithKey,
        boolean declaresVideo,
        @Nullable VideoFormat video,
        @Nullable ParameterSets parameterSets,
        Map<Integer, Muxer.Audio> audio,
        Set<OtherTrack> otherTracks) {
    private static final int PEEK = 44 * TsPackets.SIZE;
    /** Playlists round their durations, so a smaller step than this is not a jump. */
    private static final long JUMP_TICKS = Ticks.PER_SECOND / 10;

    /** A playlist keeps one of these for each segment, and nearly all of them say the same. */
    private static final Cache<Object, Object> SHARED =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(512).build();

    public static SegmentFormat of(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            SegmentFormat format = channel.size() > 2 * PEEK ? peek(channel) : null;
            return format != null ? format : of(channel, Media.read(file));
        }
    }

    /** For a segment that has been read whole. */
    public static SegmentFormat of(Path file, Media media) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            return of(channel, media);
        }
    }

    /** How many bytes at the start of a transport stream are tables, before its first frame of anything. */
    public static int tablesLength(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] head = in.readNBytes(PEEK);
            int at = 0;
            while (at + TsPackets.SIZE <= head.length
                    && TsPackets.startsUnit(head, at)
                    && !TsPackets.startsPes(head, at)) {
                at += TsPackets.SIZE;
            }
            return Math.max(TsPackets.SIZE, at);
        }
    }

    public boolean isMp4() {
        return initLength > 0;
    }

    /** A segment without a keyframe goes on in whatever format the one before it has. */
    public boolean isEncodedLike(SegmentFormat other) {
        return initLength == other.initLength
                && initHash == other.initHash
                && declaresVideo == other.declaresVideo
                && (video == null || other.video == null || video.matches(other.video))
                && audio.equals(other.audio);
    }

    /** Whether a decoder can go on from this segment, which lasts {@code duration}, into the next without a reset. */
    public boolean leadsInto(SegmentFormat next, Duration duration) {
        return isEncodedLike(next)
                && Math.abs(Ticks.between(firstPts + Ticks.ceiling(duration), next.firstPts)) <= JUMP_TICKS;
    }

    /** Null if the two ends of the file do not tell enough. The first keyframe often pushes audio out of the head. */
    private static @Nullable SegmentFormat peek(FileChannel channel) throws IOException {
        byte[] ends = new byte[2 * PEEK];
        Media.readFully(channel, 0, ends, 0, PEEK);
        boolean transportStream = ends[0] == TsPackets.SYNC;
        Media.readFully(
                channel,
                transportStream ? (channel.size() - PEEK) / TsPackets.SIZE * TsPackets.SIZE : PEEK,
                ends,
                PEEK,
                PEEK);
        try {
            Media media = Media.parse(ends);
            SegmentFormat format = of(channel, media);
            // A few frames do not tell whether there is SBR. Without a keyframe first, the frame may be one from the
            // tail.
            boolean audioKnown = format.audio.size() == media.audioTracks().size()
                    && format.audio.values().stream()
                            .map(Muxer.Audio::format)
                            .noneMatch(audio -> audio.isAac() && audio.sampleRate() <= Sbr.MAX_CORE_RATE);
            return audioKnown && format.beginsWithKey ? format : null;
        } catch (DamagedMediaException tooLittle) {
            return null;
        }
    }

    private static SegmentFormat of(FileChannel channel, Media media) throws IOException {
        long firstPts = media.firstPts().orElseThrow(() -> new DamagedMediaException("it holds no video and no audio"));
        byte[] init = new byte[(int) Math.min(channel.size(), media.initLength())];
        Media.readFully(channel, 0, init, 0, init.length);
        VideoFormat video = media.videoFormat();
        Frame first = media.frames().isEmpty() ? null : media.frames().get(0);
        boolean beginsWithKey = first == null
                ? media.videoCodec() == null
                : first.isKey()
                        && first.kind() != FrameKind.RECOVERY_POINT
                        && (!first.codec().hasNalUnits()
                                || !first.ownParameterSets().isEmpty());
        Frame key = media.frames().stream().filter(Frame::isKey).findFirst().orElse(null);
        Map<Integer, Muxer.Audio> audio = new TreeMap<>();
        for (int i = 0; i < media.audioTracks().size(); i++) {
            AudioTrack track = media.audioTrack(i);
            if (!track.frames().isEmpty()) {
                audio.put(i, new Muxer.Audio(track.frames().get(0).format(), track.language()));
            }
        }
        return new SegmentFormat(
                init.length,
                Arrays.hashCode(init),
                channel.size(),
                firstPts,
                beginsWithKey,
                media.videoCodec() != null,
                video == null ? null : shared(VideoFormat.class, video),
                key == null || key.ownParameterSets().isEmpty()
                        ? null
                        : shared(ParameterSets.class, key.ownParameterSets()),
                sharedMap(audio),
                Set.copyOf(media.otherTracks()));
    }

    private static <T> T shared(Class<T> type, T value) {
        return type.cast(SHARED.get(value, same -> same));
    }

    private static Map<Integer, Muxer.Audio> sharedMap(Map<Integer, Muxer.Audio> audio) {
        audio.replaceAll((index, track) -> shared(Muxer.Audio.class, track));
        return Map.copyOf(audio);
    }
}
