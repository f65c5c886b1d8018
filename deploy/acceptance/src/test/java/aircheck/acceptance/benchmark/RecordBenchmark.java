package aircheck.acceptance.benchmark;

import aircheck.acceptance.RunningNode;
import aircheck.archive.Archive;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import aircheck.simulator.twitch.SimulatedTwitch;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;

final class RecordBenchmark {
    private static final int CHANNELS = 50;
    private static final int SEGMENTS = 45;

    private RecordBenchmark() {}

    static void run(Path scratch, Report report) throws IOException, InterruptedException {
        List<Reel.Clip> clips = new Show()
                .size(1280, 720)
                .bitrate("6M")
                .preset("ultrafast")
                .film(8)
                .clips();
        List<String> names =
                IntStream.range(0, CHANNELS).mapToObj(i -> "channel" + i).toList();
        try (SimulatedTwitch twitch = new SimulatedTwitch();
                RunningNode node = RunningNode.up(
                                scratch,
                                twitch,
                                names.stream().map(name -> name + "!").toArray(String[]::new))
                        .awaitStatus(200)) {
            Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS);
            // A short playlist, so that falling behind loses segments.
            names.forEach(name -> twitch.channel(name).begin(start, new byte[0]).window(5));
            for (int i = 0; i < SEGMENTS; i++) {
                Reel.Clip clip = clips.get(i % clips.size());
                names.forEach(name -> twitch.channel(name).publish(clip));
                Thread.sleep(Math.max(
                        0,
                        Duration.between(Instant.now(), start.plusSeconds(2L * (i + 1)))
                                .toMillis()));
            }
            Thread.sleep(4000);
            Archive archive = node.archive();
            long stored = names.stream()
                    .flatMap(name -> archive.filesUnder("dir", name).stream())
                    .filter(file -> file.contains("-full-"))
                    .count();
            report.atMost(
                    "Segments lost of 50 channels at 6 Mb/s",
                    (double) (CHANNELS * SEGMENTS - stored),
                    0,
                    "",
                    stored + " stored");
            report.atMost("Downloader's peak memory", Measure.peakMegabytes(node.child("downloader")), 400, "MB", "");
        }
    }
}
