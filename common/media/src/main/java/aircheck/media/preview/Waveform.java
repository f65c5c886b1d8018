package aircheck.media.preview;

import aircheck.archive.Png;
import aircheck.archive.SegmentIndex;
import aircheck.media.codec.Aac;
import aircheck.media.container.AudioFrame;
import aircheck.media.footage.AudioTarget;
import aircheck.media.footage.Footage;
import aircheck.media.footage.FootageReader;
import aircheck.media.footage.FormatSurvey;
import aircheck.media.footage.Gop;
import aircheck.media.footage.MissingFootageException;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** A picture of how loud a range is. Each column stands for its own moment, so a hole stays blank in its place. */
public final class Waveform {
    private static final int SAMPLE_RATE = 16_000;
    private static final int COLOUR = 0xFF3D8BFD;
    private static final int NO_FOOTAGE = -1;

    private final TimeRange range;
    private final int[] peaks;

    private Waveform(TimeRange range, int width) {
        this.range = range;
        peaks = new int[width];
        Arrays.fill(peaks, NO_FOOTAGE);
    }

    public static byte[] png(SegmentIndex index, StreamId stream, TimeRange range, int width, int height, Ffmpeg ffmpeg)
            throws IOException {
        Footage footage = Footage.of(index, stream, List.of(range), true);
        AudioTarget track = FormatSurvey.of(List.of(footage), ffmpeg).audio().stream()
                .findFirst()
                .orElse(AudioTarget.DEFAULT);
        Waveform waveform = new Waveform(range, width);
        for (Footage unbroken : footage.unbroken()) {
            try {
                Ffmpeg.retryingStalls(() -> {
                    ffmpeg.run(
                            Arguments.of("-f aac -i pipe:0 -ac 1 -ar " + SAMPLE_RATE + " -f s16be pipe:1"),
                            in -> writeAudio(unbroken, track, ffmpeg, in),
                            waveform.new Samples(unbroken.firstCovered().start()));
                    return waveform;
                });
            } catch (MissingFootageException nothingReadable) {
                // It stays blank, like any other hole.
            }
        }
        return waveform.draw(height);
    }

    private static void writeAudio(Footage footage, AudioTarget track, Ffmpeg ffmpeg, OutputStream out)
            throws IOException {
        ByteArrayOutputStream adts = new ByteArrayOutputStream();
        FootageReader.read(
                footage, false, new FootageReader.Audio(List.of(track), 0, 0), ffmpeg, new FootageReader.Listener() {
                    @Override
                    public void audio(int index, AudioFrame frame) {
                        adts.writeBytes(Aac.adts(frame.format(), frame.data()));
                    }

                    @Override
                    public void gop(Gop gop) {}

                    @Override
                    public void reached(long time) throws IOException {
                        if (adts.size() > 1 << 16) {
                            adts.writeTo(out);
                            adts.reset();
                        }
                    }
                });
        adts.writeTo(out);
    }

    private byte[] draw(int height) throws IOException {
        BufferedImage image = new BufferedImage(peaks.length, height, BufferedImage.TYPE_INT_ARGB);
        for (int x = 0; x < peaks.length; x++) {
            // By the square root, so that speech is visible beside music.
            int bar = peaks[x] == NO_FOOTAGE ? 0 : Math.max(1, (int) (height * Math.sqrt(peaks[x] / 32_768.0)));
            for (int y = 0; y < bar; y++) {
                image.setRGB(x, (height - bar) / 2 + y, COLOUR);
            }
        }
        return Png.of(image);
    }

    /** Takes 16-bit samples that begin at a moment. */
    private final class Samples extends OutputStream {
        private final double columnsPerSample =
                peaks.length * 1e9 / SAMPLE_RATE / (double) range.length().toNanos();
        private double column;
        private int sample;
        private boolean half;

        Samples(Instant start) {
            column = peaks.length
                    * (double) Duration.between(range.start(), start).toNanos()
                    / (double) range.length().toNanos();
        }

        @Override
        public void write(int value) {
            sample = (sample << 8) | (value & 0xFF);
            half = !half;
            if (!half) {
                for (int x = (int) column; x < peaks.length && x <= column + columnsPerSample; x++) {
                    peaks[x] = Math.max(peaks[x], Math.abs((short) sample));
                }
                column += columnsPerSample;
            }
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            for (int i = offset; i < offset + length; i++) {
                write(bytes[i]);
            }
        }
    }
}
