package aircheck.media.encode;

import static java.util.Objects.requireNonNull;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.container.AudioFrame;
import aircheck.model.edit.Part;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The AAC of the archive's parts on disk, with one frame for each place of the finished video that a part reaches. */
public final class AudioSpool implements Closeable {
    /** Where one part's frames of one track are. */
    private static final class Frames {
        private final long firstPlace;
        private long[] offsets = new long[256];
        private int count;

        Frames(long firstPlace) {
            this.firstPlace = firstPlace;
        }
    }

    private record Key(Part part, int track) {}

    private final Path file;
    private final OutputStream out;
    private final Map<Key, Frames> frames = new HashMap<>();
    private long size;

    public AudioSpool(Path file) throws IOException {
        this.file = file;
        out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16);
    }

    /** @param firstPlace in the finished video, of the part's first frame */
    public void add(Part part, int track, long firstPlace, AudioFrame frame) {
        Frames own = frames.computeIfAbsent(new Key(part, track), key -> new Frames(firstPlace));
        if (own.count == own.offsets.length) {
            own.offsets = Arrays.copyOf(own.offsets, 2 * own.count);
        }
        own.offsets[own.count++] = size;
        byte[] bytes = Aac.adts(frame.format(), frame.data());
        try {
            out.write(bytes);
        } catch (IOException failed) {
            throw new UncheckedIOException(failed);
        }
        size += bytes.length;
    }

    /** It can be read once the spool is closed. */
    public Track track(int index) {
        return new Track(index);
    }

    /** Ends the writing. */
    @Override
    public void close() throws IOException {
        out.close();
    }

    public final class Track {
        private final int index;

        private Track(int index) {
            this.index = index;
        }

        /** Writes a part's frames for some places of the finished video as ADTS, with silence where it has none. */
        void write(Part part, AudioFormat format, long from, long to, OutputStream into) throws IOException {
            Frames own = frames.getOrDefault(new Key(part, index), new Frames(0));
            byte[] silence = Aac.adts(format, Aac.silence(format));
            try (InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16)) {
                long position = 0;
                for (long place = from - own.firstPlace; place < to - own.firstPlace; place++) {
                    if (place < 0 || place >= own.count) {
                        into.write(silence);
                        continue;
                    }
                    in.skipNBytes(own.offsets[(int) place] - position);
                    byte[] header = in.readNBytes(Aac.ADTS_HEADER_LENGTH);
                    int length = requireNonNull(Aac.header(Bytes.of(header), 0)).end();
                    into.write(header);
                    into.write(in.readNBytes(length - header.length));
                    position = own.offsets[(int) place] + length;
                }
            }
        }
    }
}
