package aircheck.archive;

import static java.util.Comparator.naturalOrder;

import aircheck.model.ChannelSpec;
import aircheck.model.Hour;
import aircheck.model.InvalidInputException;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The archive folder, in the layout that Wubloader uses. A listing of something absent is empty. */
public final class Archive {
    private static final int DEEPEST_EXTRA = 16;

    private final Path root;

    public Archive(Path root) {
        this.root = root.toAbsolutePath().normalize();
    }

    public Path root() {
        return root;
    }

    public List<String> channels() {
        return folders(root).stream()
                .filter(name -> !ChannelSpec.RESERVED_NAMES.contains(name) && !name.equals("lost+found"))
                .toList();
    }

    /** Every quality of every channel, chat included. */
    public List<StreamId> streams() {
        return channels().stream()
                .flatMap(channel -> qualities(channel).stream().map(quality -> new StreamId(channel, quality)))
                .toList();
    }

    /** Includes {@code chat}. */
    public List<String> qualities(String channel) {
        return folders(child(root, "channel", channel));
    }

    public List<Hour> hours(StreamId stream) {
        return names(folder(stream)).stream()
                .flatMap(name -> Hour.tryParse(name).stream())
                .sorted()
                .toList();
    }

    /** The finished segments that no tombstone covers, by start. */
    public List<Segment> segments(StreamId stream, Hour hour) {
        Set<String> names = new HashSet<>(names(folder(stream, hour)));
        return names.stream()
                .flatMap(name -> Segment.tryParse(stream, hour, name).stream())
                .filter(segment -> !names.contains(Segment.tombstoneName(segment.fileName())))
                .sorted(Segment.BY_START)
                .toList();
    }

    /** The names that a peer may copy from an hour: segments or chat batches, and tombstones if asked. */
    public List<String> fileNames(StreamId stream, Hour hour, boolean withTombstones) {
        Set<String> names = new HashSet<>(names(folder(stream, hour)));
        Predicate<String> listed = stream.quality().equals(StreamId.CHAT)
                ? name -> name.endsWith(".json")
                : name -> Segment.isSegmentName(name)
                        ? !names.contains(Segment.tombstoneName(name))
                        : withTombstones && Segment.isTombstoneName(name);
        return names.stream().filter(listed).sorted().toList();
    }

    /** The path of every file under a folder, relative to it. */
    public List<String> filesUnder(String field, String folder) {
        Path top = resolve(field, folder);
        return isInside(top) ? walk(top) : List.of();
    }

    static List<String> walk(Path top) {
        List<String> found = new ArrayList<>();
        collect(top, "", DEEPEST_EXTRA, found);
        found.sort(naturalOrder());
        return found;
    }

    /** The file at a path that someone outside gave, if it is there and may be served. */
    public Optional<Path> servable(String field, String relativePath) {
        Path file = resolve(field, relativePath);
        String name = file.getFileName().toString();
        if (!Files.isRegularFile(file) || Segment.isTemporaryName(name)) {
            return Optional.empty();
        }
        if (Segment.isSegmentName(name) && Files.exists(file.resolveSibling(Segment.tombstoneName(name)))) {
            return Optional.empty();
        }
        return isInside(file) ? Optional.of(file) : Optional.empty();
    }

    public boolean holds(Segment segment) {
        Path file = file(segment);
        return Files.exists(file) && !Files.exists(file.resolveSibling(Segment.tombstoneName(segment.fileName())));
    }

    public Path file(Segment segment) {
        return folder(segment.stream(), segment.hour()).resolve(segment.fileName());
    }

    /** Zero for a segment that has gone. */
    public long size(Segment segment) {
        return file(segment).toFile().length();
    }

    /** Begins a segment. It gets its name only when it is committed. */
    public PendingSegment begin(StreamId stream, Instant start, Duration duration) throws IOException {
        return new PendingSegment(this, stream, start, duration);
    }

    /** Stores a segment that is already whole in memory. */
    public Segment store(StreamId stream, Instant start, Duration duration, SegmentType type, byte[] content)
            throws IOException {
        try (PendingSegment pending = begin(stream, start, duration)) {
            pending.write(ByteBuffer.wrap(content));
            return pending.commit(type);
        }
    }

    /** Keeps a durable copy of a damaged file in the hidden folder {@code .damaged}, and returns where. */
    public Path copyAside(Path file) throws IOException {
        try (PendingFile copy = new PendingFile(root);
                InputStream in = Files.newInputStream(file)) {
            for (byte[] chunk = in.readNBytes(1 << 18); chunk.length > 0; chunk = in.readNBytes(1 << 18)) {
                copy.write(ByteBuffer.wrap(chunk));
            }
            copy.publish(aside(file));
            return aside(file);
        }
    }

    /** Removes a segment whose replacement is already durable. */
    public void removeReplaced(Segment segment) throws IOException {
        Files.deleteIfExists(file(segment));
    }

    Path folder(StreamId stream, Hour hour) {
        return folder(stream).resolve(hour.toString());
    }

    Path folder(StreamId stream) {
        return child(child(root, "channel", stream.channel()), "quality", stream.quality());
    }

    Path aside(Path file) {
        return root.resolve(".damaged").resolve(root.relativize(file));
    }

    Path resolve(String field, String relativePath) {
        Path path = root;
        for (String name : relativePath.split("/", -1)) {
            if (!StreamId.isFileName(name)) {
                throw new InvalidInputException(
                        field, relativePath, "must stay inside the archive: no '..', hidden or empty part");
            }
            path = child(path, field, name);
        }
        return path;
    }

    private static Path child(Path folder, String field, String name) {
        try {
            return folder.resolve(StreamId.requireFileName(field, name));
        } catch (InvalidPathException unspellable) {
            throw new InvalidInputException(field, name, "has characters that this system's file names cannot hold");
        }
    }

    /** A link may lead out of the archive only to a segment, so that footage can live on a second disk. */
    private boolean isInside(Path path) {
        try {
            Path real = path.toRealPath();
            Path name = real.getFileName();
            return real.startsWith(root.toRealPath()) || (name != null && Segment.isSegmentName(name.toString()));
        } catch (IOException absent) {
            return false;
        }
    }

    private static void collect(Path folder, String prefix, int depth, List<String> found) {
        for (String name : names(folder)) {
            Path path = folder.resolve(name);
            if (depth > 0 && Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                collect(path, prefix + name + "/", depth - 1, found);
            } else if (Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS) && !Segment.isTemporaryName(name)) {
                found.add(prefix + name);
            }
        }
    }

    private static List<String> folders(Path parent) {
        return names(parent).stream()
                .filter(name -> Files.isDirectory(parent.resolve(name)))
                .sorted()
                .toList();
    }

    /** Every name in the folder that is not hidden. */
    static List<String> names(Path folder) {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.map(entry -> entry.getFileName().toString())
                    .filter(StreamId::isFileName)
                    .toList();
        } catch (NoSuchFileException justRemoved) {
            return List.of();
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
