package aircheck.standalone;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import aircheck.archive.DurableFiles;
import aircheck.media.Render;
import aircheck.media.Scratch;
import aircheck.media.container.Mp4Metadata;
import aircheck.media.encode.Encoder;
import aircheck.media.encode.EncoderPool;
import aircheck.media.footage.Warning;
import aircheck.media.output.Container;
import aircheck.media.plan.CutType;
import aircheck.model.Counts;
import aircheck.model.InvalidInputException;
import aircheck.model.Problems;
import aircheck.model.Times;
import aircheck.model.edit.Edit;
import aircheck.model.edit.EditReader;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "render",
        sortOptions = false,
        description =
                "Makes an edit into a video, encoding only the frames that change. Run it again after a kill, and it goes on where it was.")
final class RenderCommand implements Callable<Integer> {
    private static final int PROGRESS_STEPS = 1000;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Ends in .mp4, .mkv, .webm or .ts; - streams TS to standard output")
    private @Nullable String output;

    @Mixin
    private EditFile file = new EditFile();

    @Option(
            names = "--parallel",
            paramLabel = "N",
            description = "Chunks at once (default: one for each core, as memory allows)")
    private @Nullable String parallel;

    @Option(
            names = "--chunk-seconds",
            paramLabel = "N",
            description = "A chunk ends at the first keyframe after this long (default: 10)")
    private String chunkSeconds = Long.toString(Render.Options.USUAL_CHUNK.toSeconds());

    @Option(names = "--software", description = "Use no hardware encoder")
    private boolean software;

    @Option(names = "--dry-run", description = "Show what would be copied and what encoded, and stop")
    private boolean dryRun;

    @Option(
            names = "--keep-work",
            paramLabel = "DIR",
            description = "Keep the edit, its assets, the chunks and the log in this folder")
    private @Nullable Path keepWork;

    @Override
    public Integer call() throws IOException {
        Container container = output == null
                ? Container.MP4
                : output.equals("-") ? Container.TS : Container.ofFileName("--output", output);
        Render.Options options = new Render.Options(
                CutType.SMART,
                container,
                Times.tryParseSeconds(chunkSeconds)
                        .filter(length -> length.toMillis() >= 100 && length.compareTo(Duration.ofSeconds(60)) <= 0)
                        .orElseThrow(() -> new InvalidInputException(
                                "--chunk-seconds", chunkSeconds, "must be a number from 0.1 to 60")),
                Mp4Metadata.NONE);
        EncoderPool pool = new EncoderPool(
                parallel == null ? EncoderPool.usualWorkers() : Counts.parse("--parallel", parallel, 256),
                software ? List.of() : Encoder.HARDWARE);
        if (dryRun) {
            ValidateCommand.plan(file, options).describe().forEach(System.out::println);
        } else if (output == null) {
            throw new InvalidInputException("--output", "is missing; name the video with -o FILE");
        } else if (output.equals("-")) {
            try (Interruption interruption = new Interruption();
                    Scratch scratch = Scratch.in(Path.of(System.getProperty("java.io.tmpdir")))) {
                render(
                        options,
                        pool,
                        scratch.folder(),
                        interruption,
                        render -> render.writeTo(new FileOutputStream(FileDescriptor.out)));
            }
        } else {
            Path video = NamedFile.output(output);
            try (Interruption interruption = new Interruption()) {
                render(
                        options,
                        pool,
                        video.resolveSibling("." + video.getFileName() + ".aircheck-work"),
                        interruption,
                        render -> render.writeTo(video));
            }
            NamedFile.sayWritten(output);
        }
        return 0;
    }

    @FunctionalInterface
    private interface Writing {
        void write(Render render) throws IOException;
    }

    /** @param usualFolder stays after a failure, if it has chunks to go on from */
    private void render(
            Render.Options options, EncoderPool pool, Path usualFolder, Interruption interruption, Writing writing)
            throws IOException {
        Problems problems = new Problems();
        ObjectNode json = file.read();
        Edit edit = new EditReader("", problems).read(json);
        List<Warning> warnings;
        Path folder = Files.createDirectories(requireNonNullElse(keepWork, usualFolder));
        boolean resumable = DurableFiles.list(folder).stream()
                .anyMatch(kept -> kept.getFileName().toString().startsWith("chunk-"));
        try (PrintStream log = new PrintStream(
                        new FileOutputStream(folder.resolve("render.log").toFile(), true), true, UTF_8);
                ProgressBar bar = new ProgressBar(PROGRESS_STEPS);
                Render render = new Render(
                        edit,
                        options,
                        file.workspace(
                                edit,
                                pool,
                                folder,
                                keepWork != null || !"-".equals(output),
                                Optional.ofNullable(output).map(Path::of),
                                line -> log(line, log)),
                        progress -> bar.show(Math.round(progress.fraction() * PROGRESS_STEPS), progress.speed()))) {
            interruption.stops(render::close);
            System.err.println(EditFile.plan(render, problems).summary());
            if (resumable) {
                System.err.println("Going on from the chunks of an earlier run");
            }
            resumable = true;
            Files.writeString(folder.resolve("edit-as-rendered.json"), json.toPrettyString());
            writing.write(render);
            resumable = false;
            warnings = render.warnings();
        } finally {
            if (keepWork == null && !resumable) {
                DurableFiles.deleteTree(folder);
            }
        }
        NamedFile.sayWarnings(warnings);
    }

    private static void log(String line, PrintStream log) {
        log.println(line);
        if (line.startsWith(Render.FELL_BACK)) {
            System.err.println("aircheck: " + line);
        }
    }
}
