package aircheck.archive.chat;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.archive.Archive;
import aircheck.archive.ChatFolder;
import aircheck.model.TimeRange;
import aircheck.model.chat.Batch;
import aircheck.model.chat.ChatEntry;
import aircheck.model.chat.ChatMerge;
import aircheck.model.chat.IrcLine;
import aircheck.model.chat.Minute;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ChatFilesTest {
    private static final Instant START = Instant.parse("2026-01-01T11:58:00Z");
    private static final TimeRange ALL = new TimeRange(START.minusSeconds(600), START.plusSeconds(1200));

    private final List<String> damage = new CopyOnWriteArrayList<>();
    private final ChatMerger.Listener listener = new ChatMerger.Listener() {
        @Override
        public void wrote(Batch batch, long size) {}

        @Override
        public void damaged(Path file, String what, Path copy) {
            damage.add(what + " " + copy);
        }
    };

    @ParameterizedTest
    @MethodSource("seeds")
    void nodesThatGetEachOthersFilesInAnyOrderEndWithTheSameBytes(long seed, @TempDir Path scratch) throws IOException {
        Random random = new Random(seed);
        List<List<ChatEntry>> records = records(random);
        List<List<ChatEntry>> batches = new ArrayList<>();
        records.forEach(record -> batches.addAll(record.stream()
                .collect(groupingBy(entry -> entry.layout().minute(), TreeMap::new, Collectors.toList()))
                .values()));
        List<ChatEntry> expected =
                ChatMerge.merge(records.stream().flatMap(List::stream).toList());
        for (int node = 0; node < 2; node++) {
            ChatFolder folder = new ChatFolder(new Archive(scratch.resolve("node" + node)), "show");
            ChatMerger merger = new ChatMerger(listener);
            Collections.shuffle(batches, random);
            for (List<ChatEntry> batch : batches) {
                merger.merge(folder, write(folder, batch).minute(), List.of());
            }
            assertThat(onDisk(folder)).isEqualTo(expected);
            assertThat(batches(folder)).map(Batch::minute).doesNotHaveDuplicates();
        }
        assertThat(damage).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aReaderSeesEachMessageOnceBeforeAnyMerge(long seed, @TempDir Path scratch) throws IOException {
        ChatFolder folder = new ChatFolder(new Archive(scratch), "show");
        List<ChatEntry> expected = writeAll(folder, records(new Random(seed)));
        assertThat(read(folder)).isEqualTo(expected);
    }

    /** A crash leaves all the old files and some new ones, or all the new files and some old ones. */
    @ParameterizedTest
    @MethodSource("seeds")
    void aCrashAtAnyStepLosesNothing(long seed, @TempDir Path scratch) throws IOException {
        Random random = new Random(seed);
        ChatFolder folder = new ChatFolder(new Archive(scratch), "show");
        List<ChatEntry> expected = writeAll(folder, records(random));
        for (Minute minute :
                batches(folder).stream().map(Batch::minute).distinct().toList()) {
            Map<Path, byte[]> before = contents(folder);
            new ChatMerger(listener).merge(folder, minute, List.of());
            boolean whileWriting = random.nextBoolean();
            for (Path file : contents(folder).keySet()) {
                if (whileWriting && !before.containsKey(file) && random.nextBoolean()) {
                    Files.delete(file);
                }
            }
            for (Map.Entry<Path, byte[]> old : before.entrySet()) {
                if (whileWriting || random.nextBoolean()) {
                    Files.write(old.getKey(), old.getValue());
                }
            }
        }
        mergeAll(folder);
        assertThat(onDisk(folder)).isEqualTo(expected);
    }

    @Test
    void twoMergersAndAReaderAtOnceLoseNothing(@TempDir Path scratch) throws Exception {
        ChatFolder folder = new ChatFolder(new Archive(scratch), "show");
        List<ChatEntry> expected = writeAll(folder, records(new Random(1)));
        Callable<Object> merge = () -> mergeAll(folder);
        ExecutorService threads = Executors.newFixedThreadPool(2);
        List<Future<Object>> mergers = List.of(threads.submit(merge), threads.submit(merge));
        do {
            assertThat(read(folder))
                    .containsAll(expected.stream()
                            .filter(entry -> entry.layout().isPinned())
                            .toList());
        } while (!mergers.stream().allMatch(Future::isDone));
        for (Future<Object> merger : mergers) {
            merger.get();
        }
        threads.shutdown();
        assertThat(onDisk(folder)).isEqualTo(expected);
    }

    @Test
    void aDamagedBatchIsSetAsideAndItsReadableLinesSurvive(@TempDir Path scratch) throws IOException {
        ChatFolder folder = new ChatFolder(new Archive(scratch), "show");
        Batch batch = write(folder, List.of(said(1, "a"), said(2, "a")));
        String damaged =
                said(1, "a") + "\n{\"broken\n" + "x".repeat(3 << 20) + "\n" + said(70, "a") + "\n" + said(2, "a");
        Files.writeString(folder.file(batch).path(), damaged);
        mergeAll(folder);
        assertThat(onDisk(folder)).containsExactly(said(1, "a"), said(2, "a"), said(70, "a"));
        assertThat(batches(folder)).hasSize(2).contains(batch);
        assertThat(damage).singleElement().asString().contains("cannot be read");
        assertThat(scratch.resolve(".damaged").resolve(batch.path())).hasContent(damaged);
    }

    @Test
    void aJournalIsReadAtOnceAndBecomesABatchWithItsLastWordOnEachRange(@TempDir Path scratch) throws IOException {
        ChatFolder folder = new ChatFolder(new Archive(scratch), "show");
        ChatFolder.ChatFile journal = folder.newJournal(Minute.of(START));
        ChatEntry shortened = joined("viewer", "a", START, START.plusSeconds(3), 4);
        Files.writeString(
                journal.path(),
                said(9, "a") + "\n" + joined("viewer", "a", START, START.plusSeconds(3), 10) + "\n" + shortened
                        + "\n{\"torn");
        assertThat(read(folder)).containsExactly(shortened, said(9, "a"));
        new ChatMerger(listener).merge(folder, journal.minute(), List.of(journal));
        assertThat(onDisk(folder)).containsExactly(shortened, said(9, "a"));
        assertThat(folder.journals()).isEmpty();
        assertThat(damage).isEmpty();
    }

    static LongStream seeds() {
        return LongStream.range(0, 12);
    }

    /** Three nodes' records of five minutes in which three viewers keep joining. Each node misses some of it. */
    private static List<List<ChatEntry>> records(Random random) {
        List<List<ChatEntry>> records = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int second = 0; second < 300; second += 1 + random.nextInt(9)) {
            String viewer = random.nextBoolean() ? "viewer" + random.nextInt(3) : null;
            for (int node = 0; node < 3; node++) {
                Instant heard = START.plusSeconds(second).plusMillis(random.nextInt(20_000));
                if (random.nextInt(4) > 0) {
                    records.get(node)
                            .add(
                                    viewer == null
                                            ? said(second, "node" + node)
                                            : joined(
                                                    viewer,
                                                    "node" + node,
                                                    heard,
                                                    heard.minusSeconds(50),
                                                    50 + random.nextInt(6)));
                }
            }
        }
        return records;
    }

    private static ChatEntry said(int second, String receiver) {
        Instant sent = START.plusSeconds(second);
        return ChatEntry.of(
                IrcLine.parse("@id=" + second + " :a!a@a PRIVMSG #show :hello").orElseThrow(),
                receiver,
                sent,
                new TimeRange(sent, sent));
    }

    private static ChatEntry joined(String viewer, String receiver, Instant heard, Instant from, int seconds) {
        return ChatEntry.of(
                IrcLine.parse(":" + viewer + " JOIN #show").orElseThrow(),
                receiver,
                heard,
                new TimeRange(from, from.plusSeconds(seconds)));
    }

    private static List<ChatEntry> writeAll(ChatFolder folder, List<List<ChatEntry>> records) throws IOException {
        for (List<ChatEntry> record : records) {
            for (List<ChatEntry> minute : record.stream()
                    .collect(groupingBy(entry -> entry.layout().minute()))
                    .values()) {
                write(folder, minute);
            }
        }
        return ChatMerge.merge(records.stream().flatMap(List::stream).toList());
    }

    private static Batch write(ChatFolder folder, List<ChatEntry> entries) throws IOException {
        byte[] lines = entries.stream()
                .sorted(ChatEntry.FILE_ORDER)
                .map(entry -> entry + "\n")
                .collect(joining())
                .getBytes(UTF_8);
        return folder.write(entries.get(0).layout().minute(), out -> out.write(lines))
                .orElseThrow();
    }

    private Object mergeAll(ChatFolder folder) throws IOException {
        ChatMerger merger = new ChatMerger(listener);
        for (Minute minute :
                batches(folder).stream().map(Batch::minute).distinct().toList()) {
            merger.merge(folder, minute, List.of());
        }
        return merger;
    }

    private static List<Batch> batches(ChatFolder folder) {
        return folder.hours().stream()
                .flatMap(hour -> folder.batches(hour).stream())
                .toList();
    }

    private static Map<Path, byte[]> contents(ChatFolder folder) throws IOException {
        Map<Path, byte[]> contents = new TreeMap<>();
        for (Batch batch : batches(folder)) {
            contents.put(
                    folder.file(batch).path(),
                    Files.readAllBytes(folder.file(batch).path()));
        }
        return contents;
    }

    private static List<ChatEntry> onDisk(ChatFolder folder) throws IOException {
        return contents(folder).values().stream()
                .flatMap(bytes -> new String(bytes, UTF_8).lines())
                .map(line ->
                        ChatEntry.parse(line.getBytes(UTF_8), 0, line.length()).orElseThrow())
                .toList();
    }

    private static List<ChatEntry> read(ChatFolder folder) throws IOException {
        List<ChatEntry> entries = new ArrayList<>();
        new ChatReader(folder.archive()).read("show", ALL, entries::add);
        return entries;
    }
}
