package aircheck.media.container;

import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The content of one segment, in file order. Times are unwrapped, so they can be compared within the segment.
 *
 * @param initLength how many bytes at the start are an MP4 init section; 0 for other containers
 * @param videoCodec null without a video track
 * @param frames of its first video track
 * @param videoHead the end of a frame that began in the segment before
 */
public record Media(
        int initLength,
        @Nullable VideoCodec videoCodec,
        List<Frame> frames,
        Bytes videoHead,
        List<AudioTrack> audioTracks,
        Set<OtherTrack> otherTracks) {
    /** No real segment is larger, and one that is would not fit in memory beside its neighbours. */
    public static final int LARGEST = 256 << 20;

    /** More frames than this in one track of a segment would fill the memory. */
    static final int MAX_FRAMES = 1 << 20;

    /** Larger reads would each leave a native buffer of their size with the thread. */
    private static final int READ_SIZE = 256 << 10;

    /** Reads any supported container. It takes over the array, and rearranges it. */
    public static Media parse(byte[] stored) throws DamagedMediaException {
        byte[] bytes = stored.length > 2 && stored[0] == 0x1F && stored[1] == (byte) 0x8B ? gunzip(stored) : stored;
        if (Mp4Reader.recognises(bytes)) {
            return Mp4Reader.read(bytes);
        }
        if (TsPackets.find(bytes).isEmpty() && Box.search(bytes, 0, Set.of("moov")) < bytes.length) {
            return Mp4Reader.read(bytes);
        }
        return PackedAudioReader.recognises(bytes) ? PackedAudioReader.read(bytes) : TsReader.read(bytes);
    }

    public static Media read(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            if (channel.size() > LARGEST) {
                throw tooLarge();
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

    static void requireFewFrames(long count) throws DamagedMediaException {
        if (count > MAX_FRAMES) {
            throw new DamagedMediaException("it claims over " + MAX_FRAMES + " frames");
        }
    }

    /** An empty one if the segment has no such track. */
    public AudioTrack audioTrack(int index) {
        return index < audioTracks.size() ? audioTracks.get(index) : AudioTrack.EMPTY;
    }

    /** The frames of the first audio track that has any. */
    public List<AudioFrame> audio() {
        return audioTracks.stream()
                .map(AudioTrack::frames)
                .filter(track -> !track.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** False also for a track that is declared and empty. */
    public boolean hasAudio() {
        return !audio().isEmpty();
    }

    /** The time that the segment's date stands for: its first video frame, or without video its first audio. */
    public OptionalLong firstPts() {
        if (!frames.isEmpty()) {
            return OptionalLong.of(frames.get(0).pts());
        }
        return audio().isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(audio().get(0).pts());
    }

    /** How long it plays, by its video or else its audio. */
    public Duration length() {
        if (!frames.isEmpty()) {
            return Ticks.toDuration(frames.size() * Frame.usualStep(frames).orElse(0));
        }
        List<AudioFrame> audio = audio();
        return audio.isEmpty()
                ? Duration.ZERO
                : Ticks.toDuration(
                        audio.get(audio.size() - 1).pts() - audio.get(0).pts());
    }

    /** The format of the first frame at which decoding can begin; null if there is none. */
    public @Nullable VideoFormat videoFormat() throws DamagedMediaException {
        for (Frame frame : frames) {
            if (frame.isKey()
                    && (!frame.codec().hasNalUnits()
                            || !frame.ownParameterSets().isEmpty())) {
                return frame.format(frame.ownParameterSets());
            }
        }
        return null;
    }

    /** An origin may have sent a segment compressed, and a recorder have stored it so. */
    private static byte[] gunzip(byte[] packed) throws DamagedMediaException {
        byte[] plain;
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            // Video hardly compresses, so anything that grows much more is not video.
            plain = in.readNBytes((int) Math.min(LARGEST, 100L * packed.length));
            if (in.read() < 0) {
                return plain;
            }
        } catch (IOException damaged) {
            throw new DamagedMediaException("it is compressed with gzip, and does not unpack");
        }
        throw tooLarge();
    }

    private static DamagedMediaException tooLarge() {
        return new DamagedMediaException("it is too large for a segment, which may have " + (LARGEST >> 20) + " MiB");
    }
}
