package aircheck.media.container;

import aircheck.media.codec.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The samples of all tracks that are stored together: about one GOP's worth. */
final class SampleBatch {
    private static final int MAX_BYTES = 4 << 20;
    private static final int MAX_SAMPLES = 400;

    private final NavigableMap<Integer, List<Mp4Writer.Sample>> tracks = new TreeMap<>();
    private long bytes;
    private int count;
    private boolean hasDependent;

    /** Whether it should be written before this sample is added. */
    boolean endsBefore(int track, Mp4Writer.Sample next) {
        return bytes > MAX_BYTES || count >= MAX_SAMPLES || (track == 0 && next.sync() && hasDependent);
    }

    void add(int track, Mp4Writer.Sample sample) {
        tracks.computeIfAbsent(track, first -> new ArrayList<>()).add(sample);
        bytes += sample.size();
        count++;
        hasDependent |= !sample.sync();
    }

    Map<Integer, List<Mp4Writer.Sample>> tracks() {
        return tracks;
    }

    long bytes() {
        return bytes;
    }

    /** Writes the data, track after track. */
    void writeTo(OutputStream out) throws IOException {
        for (List<Mp4Writer.Sample> samples : tracks.values()) {
            for (Mp4Writer.Sample sample : samples) {
                for (Bytes part : sample.data()) {
                    part.writeTo(out);
                }
            }
        }
    }
}
