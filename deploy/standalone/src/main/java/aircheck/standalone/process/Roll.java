package aircheck.standalone.process;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file for each running process, so that the next start can end any that a killed supervisor left. */
final class Roll {
    private static final Duration PATIENCE = Duration.ofSeconds(8);

    /** A process's start is worked out from the time of boot, which wanders a little. */
    private static final long SAME_START_MILLIS = 2000;

    private final Path folder;

    Roll(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder);
    }

    void enter(String name, ProcessHandle process) {
        try {
            Files.writeString(folder.resolve(name + ".pid"), process.pid() + " " + startMillis(process) + "\n");
        } catch (IOException diskFull) {
            // The process still stops by itself when its supervisor goes.
        }
    }

    /** They are stopping already, since their standard input has closed. Those that take too long are killed. */
    void endLeftovers() throws IOException, InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.pid")) {
            for (Path file : files) {
                String entry = new String(Files.readAllBytes(file), US_ASCII);
                while (running(entry).isPresent() && System.nanoTime() - deadline < 0) {
                    Thread.sleep(50);
                }
                running(entry).ifPresent(ProcessHandle::destroyForcibly);
                Files.delete(file);
            }
        }
    }

    /** The start time tells our process from another that has since been given its number. A zombie has no command. */
    private static Optional<ProcessHandle> running(String entry) {
        Matcher parts = Pattern.compile("(\\d{1,10}) (\\d{1,18})\n").matcher(entry);
        return !parts.matches()
                ? Optional.empty()
                : ProcessHandle.of(Long.parseLong(parts.group(1)))
                        .filter(process -> process.info().command().isPresent()
                                && Math.abs(startMillis(process) - Long.parseLong(parts.group(2))) < SAME_START_MILLIS);
    }

    private static long startMillis(ProcessHandle process) {
        return process.info().startInstant().orElse(Instant.EPOCH).toEpochMilli();
    }
}
