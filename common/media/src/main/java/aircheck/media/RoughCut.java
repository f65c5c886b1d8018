package aircheck.media;

import aircheck.archive.Archive;
import aircheck.media.process.Ffmpeg;
import aircheck.model.Segment;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A rough cut of transport streams into a transport stream, which is the segments themselves, end to end. */
record RoughCut(Archive archive, List<Segment> segments, Ffmpeg ffmpeg, Consumer<Progress> listener)
        implements Ffmpeg.Feed {
    @Override
    public void writeTo(OutputStream out) throws IOException {
        long began = System.nanoTime();
        double length = (double) Math.max(
                1,
                segments.stream()
                        .mapToLong(segment -> segment.duration().toNanos())
                        .sum());
        long done = 0;
        byte[] buffer = new byte[1 << 18];
        for (Segment segment : segments) {
            ffmpeg.noteProgress();
            try (InputStream in = Files.newInputStream(archive.file(segment))) {
                for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                    out.write(buffer, 0, count);
                }
            }
            done += segment.duration().toNanos();
            listener.accept(new Progress(
                    (double) done / length, (double) done / (double) (System.nanoTime() - began), 0, 0, Map.of()));
        }
    }
}
