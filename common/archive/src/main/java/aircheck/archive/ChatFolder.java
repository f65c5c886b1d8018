package aircheck.archive;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import aircheck.model.ContentHash;
import aircheck.model.Hour;
import aircheck.model.StreamId;
import aircheck.model.chat.Batch;
import aircheck.model.chat.Minute;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One channel's chat on disk: its batches, and the journals of minutes that are not batches yet. */
public final class ChatFolder {
    private static final Pattern JOURNAL = Pattern.compile("(\\d{1,10})-[\\w-]+\\.jsonl");

    /** A process may hold a file's lock only once, so its threads take turns here first. */
    private static final Map<Path, ReentrantLock> TURNS = new ConcurrentHashMap<>();

    /**
     * A file of entries for one minute.
     *
     * @param hash the one in its name; null for a journal
     */
    public record ChatFile(
            Path path, Minute minute, @Nullable String hash) {}

    /** Writes the lines of a batch. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private final Archive archive;
    private final StreamId stream;

    public ChatFolder(Archive archive, String channel) {
        this.archive = archive;
        stream = new StreamId(channel, StreamId.CHAT);
    }

    /** The channels that have chat. */
    public static List<ChatFolder> all(Archive archive) {
        return archive.channels().stream()
                .filter(channel -> archive.qualities(channel).contains(StreamId.CHAT))
                .map(channel -> new ChatFolder(archive, channel))
                .toList();
    }

    public String channel() {
        return stream.channel();
    }

    public List<Hour> hours() {
        return archive.hours(stream);
    }

    public FolderMark mark(Hour hour, Instant now) {
        return FolderMark.of(archive.folder(stream, hour), now);
    }

    public List<Batch> batches(Hour hour) {
        return Archive.names(archive.folder(stream, hour)).stream()
                .sorted()
                .flatMap(name -> Batch.tryParse(channel(), hour, name).stream())
                .toList();
    }

    public SortedMap<Minute, List<Batch>> batchesByMinute(Hour hour) {
        return batches(hour).stream().collect(groupingBy(Batch::minute, TreeMap::new, Collectors.toList()));
    }

    public ChatFile file(Batch batch) {
        return new ChatFile(
                archive.folder(stream, batch.minute().hour()).resolve(batch.fileName()), batch.minute(), batch.hash());
    }

    public List<ChatFile> journals() {
        return Archive.names(journalFolder()).stream()
                .sorted()
                .map(JOURNAL::matcher)
                .filter(Matcher::matches)
                .map(name -> new ChatFile(
                        journalFolder().resolve(name.group()), new Minute(Long.parseLong(name.group(1))), null))
                .toList();
    }

    /** Creates an empty journal. It is hidden, so peers never copy it. */
    public ChatFile newJournal(Minute minute) throws IOException {
        DurableFiles.createFolders(journalFolder());
        Path path = Files.createFile(journalFolder().resolve(minute.sinceEpoch() + "-" + UUID.randomUUID() + ".jsonl"));
        DurableFiles.sync(journalFolder());
        return new ChatFile(path, minute, null);
    }

    /** Empty if the content turns out to have no lines. */
    public Optional<Batch> write(Minute minute, Content content) throws IOException {
        try (PendingFile file = new PendingFile(archive.folder(stream, minute.hour()))) {
            OutputStream out = buffered(file::write);
            content.writeTo(out);
            out.flush();
            if (file.size() == 0) {
                return Optional.empty();
            }
            Batch batch = Batch.of(channel(), minute, file.finishHash());
            file.publish(file(batch).path());
            return Optional.of(batch);
        }
    }

    /** The hash that a batch of this content would have. */
    public static String hash(Content content) throws IOException {
        ContentHash hash = new ContentHash();
        OutputStream out = buffered(hash::update);
        content.writeTo(out);
        out.flush();
        return hash.finish();
    }

    public Archive archive() {
        return archive;
    }

    /** Keeps every other merger, in any process, out of this channel until it is closed. */
    public Closeable lock() throws IOException {
        Path folder = requireNonNull(journalFolder().getParent());
        DurableFiles.createFolders(folder);
        ReentrantLock turn = TURNS.computeIfAbsent(folder.toRealPath(), unused -> new ReentrantLock());
        turn.lock();
        FileChannel file = null;
        try {
            file = FileChannel.open(folder.resolve(".merge-lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            file.lock();
        } catch (IOException | RuntimeException failed) {
            release(file, turn);
            throw failed;
        }
        FileChannel held = file;
        return () -> release(held, turn);
    }

    private static void release(@Nullable FileChannel file, ReentrantLock turn) throws IOException {
        try {
            if (file != null) {
                file.close();
            }
        } finally {
            turn.unlock();
        }
    }

    private Path journalFolder() {
        return archive.folder(stream).resolve(".journal");
    }

    @FunctionalInterface
    private interface Sink {
        void accept(ByteBuffer bytes) throws IOException;
    }

    private static OutputStream buffered(Sink sink) {
        return new BufferedOutputStream(
                new OutputStream() {
                    @Override
                    public void write(int value) throws IOException {
                        write(new byte[] {(byte) value}, 0, 1);
                    }

                    @Override
                    public void write(byte[] bytes, int offset, int length) throws IOException {
                        sink.accept(ByteBuffer.wrap(bytes, offset, length));
                    }
                },
                1 << 17);
    }
}
