package aircheck.acceptance.benchmark;

import aircheck.acceptance.RunningNode;
import aircheck.archive.chat.ChatReader;
import aircheck.model.TimeRange;
import aircheck.simulator.chat.Audience;
import aircheck.simulator.twitch.SimulatedTwitch;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

final class ChatRecordBenchmark {
    private static final int PER_TENTH = 500;

    /** Long enough for a whole minute to become a batch while more arrives. */
    private static final int TENTHS = 1400;

    private ChatRecordBenchmark() {}

    static void run(Path scratch, Report report) throws IOException, InterruptedException {
        Audience audience = new Audience("show", 1);
        try (SimulatedTwitch twitch = new SimulatedTwitch();
                RunningNode node = RunningNode.up(scratch, twitch, "show").awaitStatus(200)) {
            RunningNode.patiently().until(() -> twitch.chat().listeners("show") == 1);
            Instant start = Instant.now();
            for (int tenth = 0; tenth < TENTHS; tenth++) {
                Instant due = start.plusMillis(tenth * 100L);
                long first = (long) tenth * PER_TENTH;
                Thread.sleep(Math.max(0, Duration.between(Instant.now(), due).toMillis()));
                twitch.chat()
                        .send(
                                "show",
                                IntStream.range(0, PER_TENTH)
                                        .mapToObj(i -> audience.message(first + i, due.plusMillis(i / 5)))
                                        .toArray(String[]::new));
            }
            double behind = Duration.between(start.plusMillis(TENTHS * 100L), Instant.now())
                            .toMillis()
                    / 1000.0;
            Thread.sleep(1000);
            double memory = Measure.peakMegabytes(node.child("chat-archiver"));
            node.stop();
            AtomicInteger stored = new AtomicInteger();
            new ChatReader(node.archive())
                    .read(
                            "show",
                            new TimeRange(start.minusSeconds(1), Instant.now()),
                            entry -> stored.incrementAndGet() > 0);
            report.atMost(
                    "Messages lost at 5,000 a second", TENTHS * PER_TENTH - stored.get(), 0, "", stored + " stored");
            report.atMost("How far that held the sender back", Math.max(0, behind), 1, "s", "");
            report.atMost("Chat archiver's peak memory", memory, 400, "MB", "");
        }
    }
}
