package aircheck.media.process;

import java.io.IOException;
import java.time.Duration;

/** An ffmpeg was ended because it had stopped making progress. */
public final class StalledException extends IOException {
    private static final long serialVersionUID = 1;

    StalledException(Duration timeout) {
        super("ffmpeg made no progress for " + timeout.toSeconds() + " s, and was ended");
    }
}
