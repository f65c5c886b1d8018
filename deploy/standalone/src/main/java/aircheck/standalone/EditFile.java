package aircheck.standalone;

import static java.util.Objects.requireNonNull;

import aircheck.archive.Archive;
import aircheck.archive.SegmentIndex;
import aircheck.media.Render;
import aircheck.media.Workspace;
import aircheck.media.encode.EncoderPool;
import aircheck.media.input.Inputs;
import aircheck.media.plan.Plan;
import aircheck.media.process.ProgressMonitor;
import aircheck.model.InvalidInputException;
import aircheck.model.JsonInput;
import aircheck.model.Problems;
import aircheck.model.edit.Edit;
import aircheck.model.edit.EditReader;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The edit that a command works on, and the flags that go over its settings. */
final class EditFile {
    private static final int LARGEST = 64 << 20;

    private final ObjectNode overrides = JsonNodeFactory.instance.objectNode();

    @Parameters(
            paramLabel = "EDIT.json",
            description = "An array of parts, or an object with parts and settings; - for standard input")
    private String file = "";

    @Mixin
    private ArchiveOption archive = new ArchiveOption();

    @Option(names = "--width", paramLabel = "PIXELS", description = "Default: the archive footage's own, or 1920")
    void width(int pixels) {
        overrides.put("width", pixels);
    }

    @Option(names = "--height", paramLabel = "PIXELS", description = "Default: the archive footage's own, or 1080")
    void height(int pixels) {
        overrides.put("height", pixels);
    }

    @Option(
            names = "--fps",
            paramLabel = "RATE",
            description = "Such as 30 or 59.94. Default: the archive footage's own, or 30")
    void fps(String rate) {
        overrides.put("fps", rate);
    }

    /** The edit with the flags applied. */
    ObjectNode read() throws IOException {
        JsonNode edit = JsonInput.parse(file, NamedFile.read("EDIT.json", file, LARGEST));
        if (edit.isMissingNode()) {
            throw new InvalidInputException(file, "is empty; an edit is an array of parts");
        }
        return EditReader.asObject(file, edit).setAll(overrides);
    }

    /** An edit of outside files alone needs no archive. */
    Workspace workspace(
            Edit edit, EncoderPool pool, Path folder, boolean checkpoints, Optional<Path> output, Consumer<String> log)
            throws IOException {
        Archive opened = edit.archived().isEmpty() ? new Archive(folder) : archive.open();
        Path home = file.equals("-")
                ? Path.of("")
                : requireNonNull(Path.of(file).toAbsolutePath().getParent());
        return new Workspace(
                new SegmentIndex(opened, Clock.systemUTC(), SegmentIndex.DEFAULT_CAPACITY),
                Inputs.anywhere(home, output),
                pool,
                folder,
                checkpoints,
                log,
                new ProgressMonitor());
    }

    /** Refuses with every problem of the edit and of what it names. */
    static Plan plan(Render render, Problems problems) throws IOException {
        render.check(problems);
        problems.throwIfAny();
        return render.plan();
    }
}
