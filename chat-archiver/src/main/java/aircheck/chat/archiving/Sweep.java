package aircheck.chat.archiving;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import aircheck.archive.Archive;
import aircheck.archive.ChatFolder;
import aircheck.archive.DurableFiles;
import aircheck.archive.FolderMark;
import aircheck.archive.chat.ChatMerger;
import aircheck.model.Hour;
import aircheck.model.chat.Batch;
import aircheck.model.chat.Minute;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Merges the batches that no event told of. It lists only the hours whose folder has changed since it last saw them. */
public final class Sweep {

    private final Archive archive;
    private final ChatMerger merger;
    private final Path state;
    private final Clock clock;

    /** Batches that a merge has been over. One that is alone in its minute may still match one in the next. */
    private final Cache<Batch, Boolean> settled =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(20_000).build();

    /** @param state where the time of each swept hour is kept, so that a restart does not read everything again */
    public Sweep(Archive archive, ChatMerger merger, Path state, Clock clock) {
        this.archive = archive;
        this.merger = merger;
        this.state = state;
        this.clock = clock;
    }

    /** Returns how many minutes it looked into. A channel that fails holds up no other. */
    public int run() throws IOException {
        int minutes = 0;
        IOException failure = null;
        for (ChatFolder folder : ChatFolder.all(archive)) {
            try {
                minutes += sweep(folder);
            } catch (IOException failed) {
                failure = failed;
            }
        }
        if (failure != null) {
            throw failure;
        }
        return minutes;
    }

    private int sweep(ChatFolder folder) throws IOException {
        Path file = state.resolve(folder.channel());
        Set<String> before = Files.exists(file) ? new TreeSet<>(Files.readAllLines(file, ISO_8859_1)) : Set.of();
        Set<String> swept = new TreeSet<>();
        int minutes = 0;
        for (Hour hour : folder.hours()) {
            FolderMark present = folder.mark(hour, clock.instant());
            String mark = hour + " " + present.modifiedMillis();
            minutes += before.contains(mark) ? 0 : sweep(folder, hour);
            if (present.settled()) {
                swept.add(mark);
            }
        }
        if (!swept.equals(before)) {
            DurableFiles.replace(file, String.join("\n", swept).getBytes(ISO_8859_1));
        }
        return minutes;
    }

    private int sweep(ChatFolder folder, Hour hour) throws IOException {
        int minutes = 0;
        for (Map.Entry<Minute, List<Batch>> minute :
                folder.batchesByMinute(hour).entrySet()) {
            if (minute.getValue().size() > 1
                    || settled.getIfPresent(minute.getValue().get(0)) == null) {
                merger.merge(folder, minute.getKey(), List.of());
                minute.getValue().forEach(batch -> settled.put(batch, true));
                minutes++;
            }
        }
        return minutes;
    }
}
