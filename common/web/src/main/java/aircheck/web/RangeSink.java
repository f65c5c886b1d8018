package aircheck.web;

import aircheck.model.playlist.Resource;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Passes on one byte range of a whole file. */
final class RangeSink implements Fetcher.Sink {
    private final Fetcher.Sink sink;
    private long toSkip;
    private long toPass;

    RangeSink(Resource.ByteRange range, Fetcher.Sink sink) {
        this.sink = sink;
        toSkip = range.offset();
        toPass = range.length();
    }

    @Override
    public void write(ByteBuffer bytes) throws IOException {
        int skipped = (int) Math.min(toSkip, bytes.remaining());
        int passed = (int) Math.min(toPass, bytes.remaining() - skipped);
        toSkip -= skipped;
        toPass -= passed;
        // Also when it is empty, since the sink throws to stop the download.
        sink.write(bytes.slice(bytes.position() + skipped, passed));
    }

    void requireWhole() throws RefusedException {
        if (toPass > 0) {
            throw new RefusedException("it is shorter than its byte range says");
        }
    }
}
