package aircheck.standalone.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.archive.DurableFiles;
import aircheck.model.InvalidInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.HexFormat;

/** The folder that holds a node's state. One node at a time has it; the system frees the lock however that node ends. */
final class DataFolder implements AutoCloseable {
    private static final int SECRET_BYTES = 24;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final Path path;
    private final FileChannel lock;

    DataFolder(Path path) throws IOException {
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new InvalidInputException("--data", path.toString(), "is a file; give a folder");
        }
        this.path = Files.createDirectories(path);
        lock = FileChannel.open(path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (lock.tryLock() == null) {
            lock.close();
            throw new IOException(
                    "the data folder " + path
                            + " is in use by another node that is already running; stop that one, or choose another folder with --data");
        }
    }

    Path resolve(String name) {
        return path.resolve(name);
    }

    /** The secret in a file that only its owner can read; it is made the first time. */
    String secret(String name) throws IOException {
        Path file = resolve(name);
        String kept = Files.exists(file) ? Files.readString(file).strip() : "";
        if (!kept.isEmpty()) {
            return kept;
        }
        byte[] random = new byte[SECRET_BYTES];
        RANDOM.nextBytes(random);
        String secret = HexFormat.of().formatHex(random);
        DurableFiles.replace(file, (secret + "\n").getBytes(UTF_8));
        return secret;
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
