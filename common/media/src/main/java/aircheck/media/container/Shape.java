package aircheck.media.container;

import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.SoundFormat;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What can be told of a segment from a few kilobytes of it.
 *
 * @param initHash tells one MP4 init section from another
 */
public record Shape(
        int initLength,
        int initHash,
        long size,
        long firstPts,
        boolean beginsWithKey,
        @Nullable VideoFormat video,
        @Nullable SoundFormat sound) {
    private static final int PEEK = 44 * TsReader.PACKET;

    /** Playlists round their durations, so a smaller step than this is not a jump. */
    private static final long JUMP_TICKS = Ticks.PER_SECOND / 10;

    public static Shape of(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            Shape shape = channel.size() > 2 * PEEK ? peek(channel) : null;
            if (shape != null) {
                return shape;
            }
            Media media = Media.read(file);
            return of(channel, media).orElseThrow(() -> new DamagedMediaException("it holds no video and no sound"));
        }
    }

    /** How many bytes at the start of a transport stream are tables, before its first frame of anything. */
    public static int tablesLength(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] head = in.readNBytes(PEEK);
            int at = 0;
            for (; at + TsReader.PACKET <= head.length; at += TsReader.PACKET) {
                int payload = TsReader.payloadStart(head, at);
                if (!TsReader.startsUnit(head, at)
                        || payload + 3 > head.length
                        || (head[payload + 1] == 0 && head[payload + 2] == 1)) {
                    break;
                }
            }
            return Math.max(TsReader.PACKET, at);
        }
    }

    public boolean isMp4() {
        return initLength > 0;
    }

    public boolean isEncodedLike(Shape other) {
        return initLength == other.initLength
                && initHash == other.initHash
                && Objects.equals(video, other.video)
                && Objects.equals(sound, other.sound);
    }

    /** Whether a decoder can go on from this segment, which lasts {@code duration}, into the next without a reset. */
    public boolean leadsInto(Shape next, Duration duration) {
        return isEncodedLike(next)
                && Math.abs(Ticks.between(firstPts + Ticks.ceiling(duration), next.firstPts)) <= JUMP_TICKS;
    }

    /** Null if the two ends of the file do not tell enough. The first keyframe often pushes sound out of the head. */
    private static @Nullable Shape peek(FileChannel channel) throws IOException {
        byte[] ends = new byte[2 * PEEK];
        Media.readFully(channel, 0, ends, 0, PEEK);
        long tail = ends[0] == TsReader.SYNC ? (channel.size() - PEEK) / TsReader.PACKET * TsReader.PACKET : PEEK;
        Media.readFully(channel, tail, ends, PEEK, PEEK);
        try {
            Media media = Media.parse(ends);
            boolean videoKnown =
                    media.videoCodec() == null || (!media.frames().isEmpty() && media.videoFormat() != null);
            boolean soundKnown = !media.declaresSound() || media.soundFormat() != null;
            Optional<Shape> shape = videoKnown && soundKnown ? of(channel, media) : Optional.empty();
            // Without a keyframe first, the frame that was found may be one from the tail.
            return shape.filter(found -> found.beginsWithKey).orElse(null);
        } catch (DamagedMediaException tooLittle) {
            return null;
        }
    }

    private static Optional<Shape> of(FileChannel channel, Media media) throws IOException {
        if (media.firstPts().isEmpty()) {
            return Optional.empty();
        }
        byte[] init = new byte[media.initLength()];
        Media.readFully(channel, 0, init, 0, init.length);
        boolean beginsWithKey = media.frames().isEmpty()
                || media.videoCodec() == VideoCodec.OTHER
                || media.frames().get(0).isKey();
        return Optional.of(new Shape(
                init.length,
                Arrays.hashCode(init),
                channel.size(),
                media.firstPts().getAsLong(),
                beginsWithKey,
                media.videoFormat(),
                media.soundFormat()));
    }
}
