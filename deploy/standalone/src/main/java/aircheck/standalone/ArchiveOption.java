package aircheck.standalone;

import aircheck.archive.Archive;
import aircheck.model.InvalidInputException;
import aircheck.standalone.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The archive that an offline command works on. */
final class ArchiveOption {
    @Option(
            names = "--archive",
            paramLabel = "DIR",
            description = "Default: the archive that 'aircheck up' would use here")
    private @Nullable Path given;

    Archive open() throws IOException {
        Path root = given != null
                ? given
                : Settings.resolve(Map.of(), System.getenv(), null, "aircheck-data")
                        .archive();
        if (!Files.isDirectory(root)) {
            throw new InvalidInputException(
                    "--archive", root.toString(), "is not a folder; give the one that holds the channels");
        }
        return new Archive(root);
    }
}
