package aircheck.media.container;

import aircheck.media.codec.Bytes;
import java.io.IOException;
import java.util.List;

/** Puts samples into an MP4. It asks for the header only when it writes that. */
public interface Mp4Writer {
    /** Its times are in its track's timescale. */
    record Sample(long dts, long shownAfter, long duration, boolean sync, List<Bytes> data) {
        public Sample lasting(long newDuration) {
            return new Sample(dts, shownAfter, newDuration, sync, data);
        }

        int size() {
            int size = 0;
            for (Bytes part : data) {
                size += part.length();
            }
            return size;
        }
    }

    @FunctionalInterface
    interface HeaderSource {
        Mp4Header header() throws IOException;
    }

    void write(int track, Sample sample) throws IOException;

    void finish() throws IOException;
}
