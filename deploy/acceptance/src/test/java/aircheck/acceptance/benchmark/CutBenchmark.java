package aircheck.acceptance.benchmark;

import aircheck.acceptance.RunningNode;
import aircheck.archive.Archive;
import aircheck.model.StreamId;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;

final class CutBenchmark {
    private static final Instant START = Instant.parse("2026-01-01T12:00:00Z");

    private CutBenchmark() {}

    /** In the archive of the data folder {@code data}. */
    static Archive hourOf1080p(Path scratch) throws IOException {
        Archive archive = new Archive(scratch.resolve("data/archive"));
        new Show()
                .size(1920, 1080)
                .rate("60")
                .bitrate("6M")
                .film(3600, 20, scratch, Reel.storing(archive, new StreamId("show", "source"), START));
        return archive;
    }

    static void run(Path scratch, Report report) throws IOException {
        Archive archive = hourOf1080p(scratch);
        try (RunningNode node = new RunningNode(scratch.resolve("data"), Map.of(), "up").awaitStatus(200)) {
            for (int round = 0; round < 3; round++) {
                Measure.seconds(cut(node, 360));
            }
            double afterShort = Measure.peakMegabytes(node.child("restreamer"));
            String baseline =
                    "cat '" + archive.root() + "'/show/source/*/*.ts | ffmpeg -v error -i - -c copy -f mpegts -";
            report.race("Smart cut of 1 h, against a remux", 7, round -> cut(node, 3600), baseline, 0.8);
            double afterLong = Measure.peakMegabytes(node.child("restreamer"));
            report.atMost("Restreamer's peak memory after those cuts", afterLong, 300, "MB", "");
            report.atMost(
                    "The same, against that after 6 min cuts",
                    afterLong / afterShort,
                    1.15,
                    "x",
                    String.format(Locale.ROOT, "%.0f MB after 6 min", afterShort));
        }
    }

    /** Both edges fall in the middle of a 2 s group. */
    private static String cut(RunningNode node, int seconds) {
        return "curl -fsS '"
                + node.url("/cut/show/source.ts?start=" + START.plusMillis(1010) + "&end="
                        + START.plusSeconds(seconds).minusMillis(990))
                + "'";
    }
}
