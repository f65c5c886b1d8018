package aircheck.service.state;

import static java.util.Comparator.comparingLong;

import aircheck.archive.DurableFiles;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The folders in which a node's services make videos. All that is in them can be made again from the footage. */
public final class ScratchSpace {
    private static final List<String> FOLDERS =
            List.of("cutter/work", "cutter/scratch", "cutter/borrowed", "restreamer/work");

    /** The files of one job, chunk or cut. */
    public record Work(Path path, long bytes, Instant lastWritten) {}

    private final Path data;
    private final Path disk;

    /** @param disk only what is on the same disk as this counts */
    public ScratchSpace(Path data, Path disk) {
        this.data = data;
        this.disk = disk;
    }

    public long bytes() {
        return works().stream().mapToLong(Work::bytes).sum();
    }

    /** What the work takes that has been written to since then. */
    public long bytesInUseSince(Instant time) {
        return works().stream()
                .filter(work -> work.lastWritten().isAfter(time))
                .mapToLong(Work::bytes)
                .sum();
    }

    /** The largest first. */
    public List<Work> works() {
        List<Work> works = new ArrayList<>();
        for (String name : FOLDERS) {
            Path folder = data.resolve(name);
            try {
                if (Files.getAttribute(folder, "unix:dev").equals(Files.getAttribute(disk, "unix:dev"))) {
                    for (Path entry : DurableFiles.list(folder)) {
                        works.add(measure(entry));
                    }
                }
            } catch (IOException absent) {
                // Its service has made nothing yet, or runs elsewhere.
            }
        }
        works.sort(comparingLong(Work::bytes).reversed());
        return works;
    }

    private static Work measure(Path top) throws IOException {
        var sum = new SimpleFileVisitor<Path>() {
            long bytes;
            Instant lastWritten = Instant.MIN;

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                Instant written = attributes.lastModifiedTime().toInstant();
                bytes += attributes.size();
                lastWritten = written.isAfter(lastWritten) ? written : lastWritten;
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException goneMeanwhile) {
                return FileVisitResult.CONTINUE;
            }
        };
        Files.walkFileTree(top, sum);
        return new Work(top, sum.bytes, sum.lastWritten);
    }
}
