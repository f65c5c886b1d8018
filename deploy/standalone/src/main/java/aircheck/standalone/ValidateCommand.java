package aircheck.standalone;

import aircheck.media.Render;
import aircheck.media.Scratch;
import aircheck.media.encode.EncoderPool;
import aircheck.media.output.Container;
import aircheck.media.plan.CutType;
import aircheck.media.plan.Plan;
import aircheck.model.Problems;
import aircheck.model.edit.Edit;
import aircheck.model.edit.EditReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "validate",
        sortOptions = false,
        description = "Names every problem of an edit, and of the footage and files that it uses, by its place.")
final class ValidateCommand implements Callable<Integer> {
    @Mixin
    private EditFile file = new EditFile();

    @Override
    public Integer call() throws IOException {
        System.out.println("The edit is valid. "
                + plan(file, new Render.Options(CutType.SMART, Container.MP4)).summary());
        return 0;
    }

    /** Plans a render and leaves nothing behind. */
    static Plan plan(EditFile file, Render.Options options) throws IOException {
        Problems problems = new Problems();
        Edit edit = new EditReader("", problems).read(file.read());
        try (Interruption interruption = new Interruption();
                Scratch scratch = Scratch.in(Path.of(System.getProperty("java.io.tmpdir")));
                Render render = new Render(
                        edit,
                        options,
                        file.workspace(
                                edit,
                                new EncoderPool(1, List.of()),
                                scratch.folder(),
                                false,
                                Optional.empty(),
                                line -> {}),
                        progress -> {})) {
            interruption.stops(render::close);
            Plan plan = EditFile.plan(render, problems);
            NamedFile.sayWarnings(render.warnings());
            return plan;
        }
    }
}
