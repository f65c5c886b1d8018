package aircheck.media;

import aircheck.archive.DurableFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A folder for work that is not taken up again. Closing it removes it. */
public record Scratch(Path folder) implements Closeable {
    public static Scratch in(Path parent) throws IOException {
        return new Scratch(Files.createTempDirectory(Files.createDirectories(parent), "aircheck-"));
    }

    @Override
    public void close() throws IOException {
        try {
            DurableFiles.deleteTree(folder);
        } catch (DirectoryNotEmptyException raced) {
            // A worker that is being stopped has just written its last file.
            DurableFiles.deleteTree(folder);
        }
    }
}
