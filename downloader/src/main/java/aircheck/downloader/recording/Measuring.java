package aircheck.downloader.recording;

import aircheck.downloader.tracking.Measurement;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.Ticks;
import aircheck.media.container.AudioFrame;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Reads a segment's length from its timestamps. */
final class Measuring {
    private static final Logger LOG = Logger.getLogger(Measuring.class);
    /** Segments are read into memory for this, so both their size and their number are bounded. */
    private static final long MAX_BYTES = 64 << 20;

    private static final Semaphore READERS = new Semaphore(2);

    /** How much the leading frames of an open GOP may take. */
    private static final Duration MAX_REORDERING = Duration.ofMillis(270);

    /** Sound that outlasts the video by more than this goes on under a still. */
    private static final long MAX_INTERLEAVE_TICKS = Ticks.PER_SECOND / 4;

    private Measuring() {}

    /** Null for what cannot be read. It is stored all the same. */
    static @Nullable Measurement of(SegmentBody body) throws IOException, InterruptedException {
        if (body.size() > MAX_BYTES) {
            return null;
        }
        READERS.acquire();
        try {
            return of(body.bytes());
        } finally {
            READERS.release();
        }
    }

    /** It takes over the array. */
    static @Nullable Measurement of(byte[] bytes) {
        try {
            return of(Media.parse(bytes));
        } catch (DamagedMediaException unreadable) {
            return null;
        } catch (RuntimeException bug) {
            // A reader's mistake must not cost the segment.
            LOG.debug("Could not measure a segment", bug);
            return null;
        }
    }

    static @Nullable Measurement of(Media media) {
        List<Frame> frames = media.frames();
        long heard = length(media.audio());
        if (frames.isEmpty()) {
            Duration length = Ticks.toDuration(heard);
            return heard <= 0 ? null : new Measurement(media.audio().get(0).pts(), length, length, length);
        }
        long[] shown = Frame.sortedTimes(frames);
        long step = Frame.usualStep(frames).orElse(0);
        long first = frames.get(0).pts();
        long end = shown[shown.length - 1] + step;
        long seen = end - shown[0];
        boolean still = heard - seen > MAX_INTERLEAVE_TICKS;
        boolean steady = !still && step > 0 && Math.abs(seen - step * shown.length) < step;
        boolean reordered = frames.stream().anyMatch(frame -> frame.pts() != frame.dts());
        Duration length = Ticks.toDuration(still ? heard : seen);
        return new Measurement(
                first,
                length,
                Ticks.toDuration(end - first - (steady ? 0 : step)),
                length.plus(steady ? (reordered ? MAX_REORDERING : Duration.ZERO) : Duration.ofSeconds(1)));
    }

    private static long length(List<AudioFrame> sound) {
        if (sound.isEmpty()) {
            return 0;
        }
        AudioFrame last = sound.get(sound.size() - 1);
        // Of other codecs only some times are known, and no length of a frame.
        return last.format().isAac()
                ? last.pts() + last.format().ticks(1) - sound.get(0).pts()
                : 0;
    }
}
