package aircheck.standalone;

import aircheck.archive.Archive;
import aircheck.archive.SegmentIndex;
import aircheck.media.Render;
import aircheck.media.Scratch;
import aircheck.media.Workspace;
import aircheck.media.encode.EncoderPool;
import aircheck.media.footage.Footage;
import aircheck.media.footage.MissingFootageException;
import aircheck.media.footage.Warning;
import aircheck.media.output.Container;
import aircheck.media.plan.CutType;
import aircheck.model.InvalidInputException;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.Times;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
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
        Path file = NamedFile.output(output);
        if (cutType == CutType.WEBM && container != Container.WEBM) {
            throw new InvalidInputException("--output", output, "must end in .webm for --type webm");
        }
        StreamId stream = new StreamId(channel, quality);
        SegmentIndex index = new SegmentIndex(openArchive(stream), Clock.systemUTC(), SegmentIndex.DEFAULT_CAPACITY);
        try {
            write(index, Footage.of(index, stream, ranges, allowHoles), cutType, container, file);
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

    private void write(SegmentIndex index, Footage footage, CutType cutType, Container container, Path file)
            throws IOException {
        long millis = footage.length().toMillis();
        List<Warning> warnings;
        try (Interruption interruption = new Interruption();
                ProgressBar bar = new ProgressBar(millis);
                Scratch scratch = Scratch.in(Path.of(System.getProperty("java.io.tmpdir")));
                Render cut = Render.of(
                        footage,
                        new Render.Options(cutType, container),
                        Workspace.temporary(
                                index, new EncoderPool(EncoderPool.usualWorkers(), List.of()), scratch.folder()),
                        progress -> bar.show(Math.round(progress.fraction() * (double) millis)))) {
            interruption.stops(cut::close);
            cut.writeTo(file);
            bar.show(millis);
            warnings = cut.warnings();
        }
        NamedFile.sayWarnings(warnings);
        NamedFile.sayWritten(output);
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
