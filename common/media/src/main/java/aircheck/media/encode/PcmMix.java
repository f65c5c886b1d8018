package aircheck.media.encode;

import aircheck.media.codec.AudioFormat;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongToDoubleFunction;

/** Some samples of the finished video in a file, 16 bits each and silent at first, onto which sounds are added. */
final class PcmMix implements Closeable {
    private static final int BLOCK = 1 << 14;

    private final Path file;
    private final AudioFormat format;
    private final long start;
    private final long end;
    private final RandomAccessFile samples;

    PcmMix(Path file, AudioFormat format, long start, long end) throws IOException {
        this.file = file;
        this.format = format;
        this.start = start;
        this.end = end;
        samples = new RandomAccessFile(file.toFile(), "rw");
        samples.setLength(0);
        samples.setLength((end - start) * 2 * format.channels());
    }

    /** ffmpeg's arguments for samples like these. */
    List<String> layout() {
        return List.of("-f", "s16le", "-ar", Integer.toString(format.sampleRate()), "-ch_layout", format.layoutName());
    }

    /** ffmpeg's arguments to read it. */
    List<String> input() {
        return Arguments.join(layout(), List.of("-i", "file:" + file));
    }

    /**
     * Adds what ffmpeg decodes.
     *
     * @param at the sample of the finished video at which that begins
     * @param gain for each sample of the finished video
     */
    void add(List<String> decoder, Ffmpeg.Feed input, long at, LongToDoubleFunction gain, Ffmpeg ffmpeg)
            throws IOException {
        Path decoded = Path.of(file + ".part");
        int width = 2 * format.channels();
        try {
            ffmpeg.collect(Arguments.join(decoder, layout(), List.of("-y", "file:" + decoded)), input);
            try (InputStream in = Files.newInputStream(decoded)) {
                long position = Math.max(start, at);
                in.skipNBytes(Math.min(Files.size(decoded), (position - at) * width));
                while (position < end) {
                    byte[] block = in.readNBytes((int) Math.min(BLOCK, end - position) * width);
                    if (block.length == 0) {
                        break;
                    }
                    add(block, position, gain);
                    position += block.length / width;
                }
            }
        } finally {
            Files.deleteIfExists(decoded);
        }
    }

    @Override
    public void close() throws IOException {
        samples.close();
        Files.deleteIfExists(file);
    }

    private void add(byte[] block, long position, LongToDoubleFunction gain) throws IOException {
        int channels = format.channels();
        byte[] sum = new byte[block.length];
        samples.seek((position - start) * 2 * channels);
        samples.readFully(sum);
        ShortBuffer added =
                ByteBuffer.wrap(block).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
        ShortBuffer total = ByteBuffer.wrap(sum).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
        for (int sample = 0; sample < added.limit() / channels; sample++) {
            double factor = gain.applyAsDouble(position + sample);
            for (int i = sample * channels; i < (sample + 1) * channels; i++) {
                total.put(i, (short) Math.max(
                        Short.MIN_VALUE, Math.min(Short.MAX_VALUE, total.get(i) + (int) (added.get(i) * factor))));
            }
        }
        samples.seek((position - start) * 2 * channels);
        samples.write(sum);
    }
}
