package aircheck.acceptance.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import aircheck.acceptance.RunningNode;
import aircheck.archive.Archive;
import aircheck.archive.ChatFolder;
import aircheck.model.TimeRange;
import aircheck.model.chat.ChatEntry;
import aircheck.model.chat.IrcLine;
import aircheck.model.chat.Minute;
import aircheck.simulator.chat.Audience;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

final class ChatMergeBenchmark {
    private static final Instant START = Instant.parse("2026-01-01T12:00:00Z");
    private static final int MESSAGES = 180_000;
    private static final int ROUNDS = 5;
    private static final String PYTHON =
            "import glob, json, sys\nfor name in glob.glob(sys.argv[1] + \"/show/chat/*/*.json\"):\n"
                    + "  for line in open(name): json.dumps(json.loads(line), separators=(\",\", \":\"), sort_keys=True)";

    private ChatMergeBenchmark() {}

    static void run(Path scratch, Report report) throws IOException {
        Audience audience = new Audience("show", 1);
        Path hour = twoCopies(scratch.resolve("hour"), MESSAGES, (receiver, i) -> {
            Instant sent = START.plusMillis(i * 20L);
            return ChatEntry.of(
                    IrcLine.parse(audience.message(i, sent)).orElseThrow(),
                    receiver,
                    sent.plusNanos(41_357_000),
                    new TimeRange(sent, sent));
        });
        List<Path> copies = copies(hour, ROUNDS);
        report.race(
                "merge-chat of an hour, against Python's JSON",
                ROUNDS,
                round -> merge(copies.get(round)),
                "python3 -c '" + PYTHON + "' '" + hour + "'",
                0.75);

        double few = joins(scratch, 12_500);
        double many = joins(scratch, 50_000);
        report.atMost(
                "A minute of 50,000 JOINs, against 12,500",
                many / few,
                4,
                "x",
                String.format(Locale.ROOT, "%.2f s against %.2f s", many, few));
    }

    /** The hard case: a hundred viewers join again and again, so every range overlaps hundreds of equal ones. */
    private static double joins(Path scratch, int count) throws IOException {
        Path archive = twoCopies(scratch.resolve("joins" + count), count, (receiver, i) -> {
            Instant from = START.plusNanos(59_000_000_000L / count * i)
                    .plusMillis(receiver.length() * 100L)
                    .truncatedTo(ChronoUnit.MICROS);
            return ChatEntry.of(
                    IrcLine.parse(":viewer" + i % 100 + " JOIN #show").orElseThrow(),
                    receiver,
                    from.plusSeconds(50),
                    new TimeRange(from, from.plusSeconds(55)));
        });
        List<Path> copies = copies(archive, 3);
        double[] seconds = new double[copies.size()];
        for (int i = 0; i < seconds.length; i++) {
            seconds[i] = Measure.seconds(merge(copies.get(i)));
        }
        return Measure.median(seconds);
    }

    private static String merge(Path archive) {
        return "'" + RunningNode.LAUNCHER + "' merge-chat --archive '" + archive + "'";
    }

    private static Path twoCopies(Path root, int count, BiFunction<String, Integer, ChatEntry> entry)
            throws IOException {
        for (String receiver : List.of("one", "another")) {
            Map<Minute, String> minutes = IntStream.range(0, count)
                    .mapToObj(i -> entry.apply(receiver, i))
                    .collect(groupingBy(
                            made -> made.layout().minute(), Collectors.mapping(made -> made + "\n", joining())));
            for (Map.Entry<Minute, String> minute : minutes.entrySet()) {
                new ChatFolder(new Archive(root), "show")
                        .write(
                                minute.getKey(),
                                out -> out.write(minute.getValue().getBytes(UTF_8)));
            }
        }
        return root;
    }

    private static List<Path> copies(Path archive, int count) throws IOException {
        List<Path> copies = IntStream.range(0, count)
                .mapToObj(i -> Path.of(archive + "-" + i))
                .toList();
        for (Path copy : copies) {
            Measure.seconds("cp -r '" + archive + "' '" + copy + "' && sync");
        }
        return copies;
    }
}
