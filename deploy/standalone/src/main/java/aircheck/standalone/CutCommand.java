package aircheck.standalone;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import aircheck.archive.Archive;
import aircheck.archive.SegmentIndex;
import aircheck.media.cut.Container;
import aircheck.media.cut.Cut;
import aircheck.media.cut.CutPlan;
import aircheck.media.cut.CutType;
import aircheck.media.cut.MissingFootageException;
import aircheck.model.InvalidInputException;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "cut",
        sortOptions = false,
        description = "Cuts the frames from START up to END out of an archive. It needs no running node.")
final class CutCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "CHANNEL")
    private String channel = "";

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "START END",
            hideParamSyntax = true,
            description =
                    "Times such as 2026-01-01T12:00:00.5Z, in UTC unless they have an offset. More pairs add more ranges.")
    private List<String> times = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = "Ends in .ts, .mp4, .mkv or .webm")
    private String output = "";

    @Mixin
    private ArchiveOption archive = new ArchiveOption();

    @Option(names = "--quality", paramLabel = "NAME", description = "Default: source")
    private String quality = StreamId.SOURCE;

    @Option(
            names = "--type",
            paramLabel = "TYPE",
            description = "smart (the default), rough (whole segments) or mpegts (all re-encoded)")
    private String type = "smart";

    @Option(names = "--allow-holes", description = "Leave out what is missing, in place of failing")
    private boolean allowHoles;

    @Override
    public Integer call() throws IOException {
        Container container = Container.ofFileName("--output", output);
        CutType cutType = CutType.parse("--type", type);
        List<TimeRange> ranges = ranges();
        Path file = Path.of(output).toAbsolutePath();
        if (Files.isDirectory(file) || !Files.isDirectory(requireNonNull(file.getParent()))) {
            throw new InvalidInputException("--output", output, "must name a file in a folder that exists");
        }
        if (cutType == CutType.WEBM && container != Container.WEBM) {
            throw new InvalidInputException("--output", output, "must end in .webm for --type webm");
        }
        StreamId stream = new StreamId(channel, quality);
        SegmentIndex index = new SegmentIndex(openArchive(stream), Clock.systemUTC(), SegmentIndex.DEFAULT_CAPACITY);
        try {
            write(CutPlan.of(index, stream, ranges, allowHoles), cutType, container, file);
        } catch (MissingFootageException missing) {
            String remedy = missing.holesWouldHelp()
                    ? "; add --allow-holes to cut around that"
                    : index.extent(stream)
                            .map(extent -> "; its footage runs from " + extent)
                            .orElse("");
            throw new IOException(missing.getMessage() + remedy, missing);
        }
        return 0;
    }

    private void write(CutPlan plan, CutType cutType, Container container, Path file) throws IOException {
        CountDownLatch cleanedUp = new CountDownLatch(1);
        try (ProgressBar bar = new ProgressBar(plan.length().toMillis());
                Cut cut = new Cut(plan, cutType, container, done -> bar.show(done.toMillis()))) {
            // On Ctrl-C, ffmpeg is ended and the unfinished file removed before the process goes.
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                cut.close();
                awaitQuietly(cleanedUp);
            }));
            cut.writeTo(file);
            bar.show(plan.length().toMillis());
        } finally {
            cleanedUp.countDown();
        }
        System.err.printf(Locale.ROOT, "Wrote %s (%.1f MB)%n", output, (double) Files.size(file) / 1e6);
    }

    private static void awaitQuietly(CountDownLatch latch) {
        try {
            var unused = latch.await(5, SECONDS);
        } catch (InterruptedException hurried) {
            Thread.currentThread().interrupt();
        }
    }

    private List<TimeRange> ranges() {
        if (times.size() % 2 != 0) {
            throw new InvalidInputException(
                    "END",
                    "is missing after '" + InvalidInputException.printable(times.get(times.size() - 1))
                            + "'; put quotes round a time that has a space");
        }
        return IntStream.range(0, times.size() / 2)
                .mapToObj(i -> TimeRange.requested(
                        "END", Times.parse("START", times.get(2 * i)), Times.parse("END", times.get(2 * i + 1))))
                .toList();
    }

    private Archive openArchive(StreamId stream) throws IOException {
        Archive opened = archive.open();
        requireAmong("CHANNEL", stream.channel(), opened.channels());
        requireAmong("--quality", stream.quality(), opened.qualities(stream.channel()));
        return opened;
    }

    private static void requireAmong(String field, String name, List<String> present) {
        if (!present.contains(name)) {
            throw new InvalidInputException(
                    field,
                    name,
                    "is not in the archive, which has "
                            + (present.isEmpty()
                                    ? "none"
                                    : InvalidInputException.printable(String.join(", ", present))));
        }
    }
}
