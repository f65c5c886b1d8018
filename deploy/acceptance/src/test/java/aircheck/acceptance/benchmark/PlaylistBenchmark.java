package aircheck.acceptance.benchmark;

import aircheck.acceptance.RunningNode;
import aircheck.archive.Archive;
import aircheck.model.StreamId;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.function.IntFunction;

final class PlaylistBenchmark {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
    private static final int SECONDS_LISTED = 12 * 3600;

    private PlaylistBenchmark() {}

    static void run(Path scratch, Report report) throws IOException {
        Archive archive = new Archive(scratch.resolve("data/archive"));
        new Show()
                .size(160, 90)
                .rate("10")
                .bitrate("40k")
                .film(SECONDS_LISTED, 8, scratch, Reel.storing(archive, new StreamId("show", "source"), START));
        try (RunningNode node = new RunningNode(scratch.resolve("data"), Map.of(), "up").awaitStatus(200)) {
            IntFunction<String> playlist = round -> "curl -fsS '"
                    + node.url("/playlist/show/source.m3u8?start=" + START.plusSeconds(round * 2L) + "&end="
                            + START.plusSeconds(SECONDS_LISTED))
                    + "'";
            report.race(
                    "12 h playlist with a new start, against find",
                    21,
                    playlist,
                    "find '" + archive.root() + "' -type f",
                    1.5);
        }
    }
}
