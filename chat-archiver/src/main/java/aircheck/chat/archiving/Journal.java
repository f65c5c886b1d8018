package aircheck.chat.archiving;

import static java.util.Objects.requireNonNull;

import aircheck.archive.Archive;
import aircheck.archive.ChatFolder;
import aircheck.archive.ChatFolder.ChatFile;
import aircheck.model.chat.ChatEntry;
import aircheck.model.chat.Minute;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/** Appends entries to a file for their minute. Callers never wait for the disk; while it fails, entries wait in memory. */
public final class Journal {
    private static final long MOST_WAITING_BYTES = 48 << 20;

    /** Long enough for an estimated range to be shortened by the next message. */
    private static final Duration GRACE = Duration.ofSeconds(10);

    /** A JOIN can belong to a minute that ended almost a minute ago. */
    private static final Duration LATE_GRACE = Duration.ofSeconds(65);

    private static final Duration SHORTEST_LIFE = Duration.ofSeconds(3);
    private static final Duration LONGEST_LIFE = Duration.ofSeconds(75);

    /** A journal that no more will be written to. */
    public record Finished(ChatFolder folder, ChatFile file) {}

    private record Key(String channel, Minute minute) {}

    private static final class Open {
        private final Finished journal;
        private final Instant due;
        private long length;
        private boolean unsynced;

        Open(Finished journal, Instant due) {
            this.journal = journal;
            this.due = due;
        }
    }

    private final Archive archive;
    private final Clock clock;
    private final Object writing = new Object();
    private final Map<Key, Open> open = new HashMap<>();
    private Map<Key, ByteArrayOutputStream> waiting = new HashMap<>();
    private final Map<Key, ByteArrayOutputStream> unwritten = new HashMap<>();
    private final AtomicLong waitingBytes = new AtomicLong();

    public Journal(Archive archive, Clock clock) {
        this.archive = archive;
        this.clock = clock;
    }

    /** Returns false if too much is waiting already, and the entry is lost. */
    public synchronized boolean append(String channel, ChatEntry entry) {
        if (waitingBytes.get() > MOST_WAITING_BYTES) {
            return false;
        }
        ByteArrayOutputStream lines =
                waiting.computeIfAbsent(new Key(channel, entry.layout().minute()), key -> new ByteArrayOutputStream());
        lines.writeBytes(entry.line());
        lines.write('\n');
        waitingBytes.addAndGet(entry.line().length + 1L);
        return true;
    }

    /** Hands what is waiting to the system, after which the death of this process cannot lose it. */
    public void write() throws IOException {
        synchronized (writing) {
            takeWaiting()
                    .forEach((key, lines) -> unwritten.merge(key, lines, (earlier, later) -> {
                        earlier.writeBytes(later.toByteArray());
                        return earlier;
                    }));
            IOException failure = null;
            for (Key key : List.copyOf(unwritten.keySet())) {
                try {
                    byte[] lines = requireNonNull(unwritten.get(key)).toByteArray();
                    write(key, lines);
                    unwritten.remove(key);
                    waitingBytes.addAndGet(-lines.length);
                } catch (IOException failed) {
                    failure = failed;
                }
            }
            if (failure != null) {
                throw failure;
            }
        }
    }

    /** Makes what has been written safe from a power cut too. */
    public void sync() throws IOException {
        List<Path> files = new ArrayList<>();
        synchronized (writing) {
            open.values().stream()
                    .filter(journal -> journal.unsynced)
                    .forEach(journal -> files.add(journal.journal.file().path()));
            open.values().forEach(journal -> journal.unsynced = false);
        }
        for (Path file : files) {
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                channel.force(false);
            } catch (NoSuchFileException alreadyABatch) {
                // Which is durable.
            }
        }
    }

    /** Ends the journals that are due by a time. Later entries for their minutes get new ones. */
    public List<Finished> finish(Instant dueBy) {
        synchronized (writing) {
            List<Open> due = open.values().stream()
                    .filter(journal -> !journal.due.isAfter(dueBy))
                    .toList();
            open.values().removeAll(Set.copyOf(due));
            return due.stream().map(journal -> journal.journal).toList();
        }
    }

    private synchronized Map<Key, ByteArrayOutputStream> takeWaiting() {
        Map<Key, ByteArrayOutputStream> taken = waiting;
        waiting = new HashMap<>();
        return taken;
    }

    /** At the known length, so that a write which failed halfway is overwritten by its retry. */
    private void write(Key key, byte[] lines) throws IOException {
        Open journal = open.get(key);
        if (journal == null || !Files.exists(journal.journal.file().path())) {
            ChatFolder folder = new ChatFolder(archive, key.channel());
            Instant due = due(key.minute());
            journal = new Open(new Finished(folder, folder.newJournal(key.minute())), due);
            open.put(key, journal);
        }
        try (RandomAccessFile file =
                new RandomAccessFile(journal.journal.file().path().toFile(), "rw")) {
            file.seek(journal.length);
            file.write(lines);
        }
        journal.length += lines.length;
        journal.unsynced = true;
    }

    private Instant due(Minute minute) {
        Instant now = clock.instant();
        Instant settled = minute.end().plus(now.isBefore(minute.end().plus(GRACE)) ? GRACE : LATE_GRACE);
        return Collections.min(
                List.of(now.plus(LONGEST_LIFE), Collections.max(List.of(settled, now.plus(SHORTEST_LIFE)))));
    }
}
