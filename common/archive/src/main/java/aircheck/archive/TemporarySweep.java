package aircheck.archive;

import aircheck.model.Segment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Removes the half-written segments that a crash leaves. */
public final class TemporarySweep {
    /** Longer than any download may go without writing. */
    private static final Duration ABANDONED_AFTER = Duration.ofMinutes(3);

    private final Archive archive;
    private final Clock clock;
    private Instant cleanUpTo = Instant.MIN;

    public TemporarySweep(Archive archive, Clock clock) {
        this.archive = archive;
        this.clock = clock;
    }

    /** Returns how many files it removed. After the first run it reads only the hours that changed. */
    public int run() throws IOException {
        Instant cutoff = clock.instant().minus(ABANDONED_AFTER);
        Instant oldestKept = cutoff;
        int removed = 0;
        List<Path> folders = new ArrayList<>(changedHours());
        // A file whose own folder is not there yet is written in one above it.
        folders.add(archive.root());
        Archive.names(archive.root()).forEach(name -> folders.add(archive.root().resolve(name)));
        archive.streams().forEach(stream -> folders.add(archive.folder(stream)));
        for (Path folder : folders) {
            for (String name : Archive.names(folder)) {
                if (Segment.isTemporaryName(name)) {
                    Path file = folder.resolve(name);
                    if (modified(file).isBefore(cutoff)) {
                        removed += Files.deleteIfExists(file) ? 1 : 0;
                    } else if (modified(folder).isBefore(oldestKept)) {
                        oldestKept = modified(folder);
                    }
                }
            }
        }
        cleanUpTo = oldestKept;
        return removed;
    }

    private List<Path> changedHours() {
        return archive.streams().stream()
                .flatMap(stream -> archive.hours(stream).stream().map(hour -> archive.folder(stream, hour)))
                .filter(folder -> !modified(folder).isBefore(cleanUpTo))
                .toList();
    }

    /** The epoch for a file that has gone. */
    private static Instant modified(Path path) {
        return Instant.ofEpochMilli(path.toFile().lastModified());
    }
}
