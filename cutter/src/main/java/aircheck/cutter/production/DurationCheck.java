package aircheck.cutter.production;

import aircheck.media.process.Ffmpeg;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Refuses a finished file that is not as long as the footage that went into it. */
final class DurationCheck {
    /** Each edge moves to a whole frame, of the picture and of the sound. */
    private static final double SLACK_SECONDS_PER_PIECE = 0.12;

    /** The dates of segments and the timestamps within them may drift apart by this share. */
    private static final double DRIFT = 0.003;

    private DurationCheck() {}

    /** @param mayBeShorter whether damage was found and, holes being allowed, left out */
    static void require(Path file, Duration expected, int pieces, boolean mayBeShorter) throws IOException {
        double wanted = (double) expected.toMillis() / 1000;
        double slack = SLACK_SECONDS_PER_PIECE * (pieces + 1) + wanted * DRIFT;
        double[] lengths = probe(List.of(
                        "-probesize",
                        "32",
                        "-analyzeduration",
                        "1",
                        "-show_entries",
                        "stream=duration:format=duration",
                        "-of",
                        "csv=p=0",
                        "file:" + file))
                .lines()
                .map(line -> line.replace(",", ""))
                .filter(line -> line.matches("[\\d.]+"))
                .mapToDouble(Double::parseDouble)
                .toArray();
        for (double length : lengths.length == 0 ? new double[] {0} : lengths) {
            if (length == 0 || length > wanted + slack || (length < wanted - slack && !mayBeShorter)) {
                throw new IOException(String.format(
                        Locale.ROOT,
                        "the cut lasts %.2f s where %.2f s were expected, so it was not published",
                        length,
                        wanted));
            }
        }
    }

    private static String probe(List<String> arguments) throws IOException {
        try (Ffmpeg ffmpeg = new Ffmpeg()) {
            return ffmpeg.probe(arguments, Ffmpeg.Feed.NONE);
        }
    }
}
