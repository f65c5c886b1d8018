package aircheck.media.container;

import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.SoundFormat;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The content of one segment: its first video track and its first sound track, in file order. Times
 * are unwrapped, so they can be compared within the segment.
 *
 * @param initLength how many bytes at the start are an MP4 init section; 0 for other containers
 * @param videoCodec null without a video track
 * @param soundFormat null without a sound track, and also while no frame has told it
 */
public record Media(
        int initLength,
        @Nullable VideoCodec videoCodec,
        List<Frame> frames,
        boolean declaresSound,
        @Nullable SoundFormat soundFormat,
        List<SoundFrame> sound) {
    /** No real segment is larger, and one that is would not fit in memory beside its neighbours. */
    public static final int LARGEST = 256 << 20;

    /** Larger reads would each leave a native buffer of their size with the thread. */
    private static final int READ_SIZE = 256 << 10;

    /** Reads any supported container. It takes over the array, and rearranges it. */
    public static Media parse(byte[] bytes) throws DamagedMediaException {
        if (Mp4Reader.recognises(bytes)) {
            return Mp4Reader.read(bytes);
        }
        return PackedAudioReader.recognises(bytes) ? PackedAudioReader.read(bytes) : TsReader.read(bytes);
    }

    public static Media read(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            if (channel.size() > LARGEST) {
                throw new DamagedMediaException("it is larger than " + (LARGEST >> 20) + " MiB");
            }
            byte[] bytes = new byte[(int) channel.size()];
            readFully(channel, 0, bytes, 0, bytes.length);
            return parse(bytes);
        }
    }

    static void readFully(FileChannel channel, long position, byte[] target, int at, int length) throws IOException {
        int done = 0;
        while (done < length) {
            int count = channel.read(
                    ByteBuffer.wrap(target, at + done, Math.min(READ_SIZE, length - done)), position + done);
            if (count < 0) {
                throw new EOFException("the file became shorter while it was read");
            }
            done += count;
        }
    }

    /** The time that the segment's date stands for: its first video frame, or without video its first sound. */
    public OptionalLong firstPts() {
        if (!frames.isEmpty()) {
            return OptionalLong.of(frames.get(0).pts());
        }
        return sound.isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(sound.get(0).pts());
    }

    /** How long it plays, by its video or else its sound. */
    public Duration length() {
        long[] shown = Frame.sortedTimes(frames);
        if (shown.length > 0) {
            return Ticks.toDuration(shown.length * Frame.usualStep(frames).orElse(0));
        }
        return sound.isEmpty()
                ? Duration.ZERO
                : Ticks.toDuration(
                        sound.get(sound.size() - 1).pts() - sound.get(0).pts());
    }

    /** The format that the first parameter sets describe. */
    public @Nullable VideoFormat videoFormat() throws DamagedMediaException {
        if (videoCodec == null) {
            return null;
        }
        ParameterSets sets = new ParameterSets(videoCodec);
        for (int i = 0; i < frames.size() && sets.format() == null; i++) {
            sets.learn(frames.get(i).data());
        }
        return sets.format();
    }
}
