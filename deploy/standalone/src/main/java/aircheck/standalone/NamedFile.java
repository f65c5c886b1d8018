package aircheck.standalone;

import static java.util.Objects.requireNonNull;

import aircheck.media.footage.Warning;
import aircheck.model.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Files that are named on the command line. */
final class NamedFile {
    private NamedFile() {}

    /** @param name a path, or - for standard input */
    static byte[] read(String field, String name, int mostBytes) throws IOException {
        if (!name.equals("-") && Files.isDirectory(Path.of(name))) {
            throw new InvalidInputException(field, name, "is a folder; name a file");
        }
        try (InputStream in = name.equals("-") ? System.in : Files.newInputStream(Path.of(name))) {
            byte[] content = in.readNBytes(mostBytes + 1);
            if (content.length > mostBytes) {
                throw new InvalidInputException(field, name, "has over " + (mostBytes >> 20) + " MB");
            }
            return content;
        }
    }

    static Path output(String name) {
        Path file = Path.of(name).toAbsolutePath();
        if (Files.isDirectory(file) || !Files.isDirectory(requireNonNull(file.getParent()))) {
            throw new InvalidInputException("--output", name, "must name a file in a folder that exists");
        }
        return file;
    }

    static void sayWarnings(List<Warning> warnings) {
        warnings.forEach(warning -> System.err.println("aircheck: warning: " + warning.text()));
    }

    static void sayWritten(String name) throws IOException {
        System.err.printf(Locale.ROOT, "Wrote %s (%.1f MB)%n", name, (double) Files.size(Path.of(name)) / 1e6);
    }
}
