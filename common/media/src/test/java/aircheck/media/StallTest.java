package aircheck.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import aircheck.archive.DurableFiles;
import aircheck.media.container.Mp4Metadata;
import aircheck.media.encode.EncoderPool;
import aircheck.media.input.Inputs;
import aircheck.media.output.Container;
import aircheck.media.plan.CutType;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import aircheck.media.process.ProgressMonitor;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Tool;
import aircheck.simulator.show.Viewing;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nothing hangs, and nothing piles up. Time here is a counter that the tests move on. */
@Execution(ExecutionMode.CONCURRENT)
class StallTest {
    private static final Duration WAIT = Duration.ofMinutes(2);

    private final AtomicLong now = new AtomicLong();
    private final ProgressMonitor monitor = new ProgressMonitor(ProgressMonitor.STALL_TIMEOUT, now::get);
    private final List<String> commands = new CopyOnWriteArrayList<>();
    private final ExecutorService thread = Executors.newSingleThreadExecutor();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        thread.shutdownNow();
    }

    @ParameterizedTest
    @CsvSource({"libx264, MP4", "matroska, MKV"})
    void anFfmpegThatFreezesIsEndedAndItsWorkIsDoneAgain(String word, Container container) throws Exception {
        Recording recording = new Recording(folder).add(new Show(), 8);
        Path file = folder.resolve("cut" + container.extension());
        try (Render render = open(recording, "0.5-7.5", container)) {
            Future<Path> done = thread.submit(() -> {
                render.writeTo(file);
                return file;
            });
            ProcessHandle frozen = await().atMost(WAIT)
                    .pollInterval(Duration.ofMillis(2))
                    .until(() -> freeze(word), Optional::isPresent)
                    .orElseThrow();
            await().atMost(WAIT).pollInterval(Duration.ofMillis(100)).until(() -> {
                // Only once the others have ended, or they could be taken for stalled too.
                now.addAndGet(
                        running("libx264").anyMatch(other -> !other.equals(frozen))
                                ? 0
                                : Duration.ofSeconds(61).toNanos());
                return !frozen.isAlive();
            });

            assertThat(Viewing.of(done.get()).faults(30, "0.5-7.5", true)).isEmpty();
        }
    }

    @Test
    void oneThatAlwaysStallsFailsByNameAfterThreeTries() throws Exception {
        Path never = folder.resolve("never");
        Tool.run(List.of("mkfifo", never.toString()));
        try (Ffmpeg ffmpeg = Ffmpeg.background(folder, commands::add, monitor)) {
            Future<String> done = thread.submit(() -> ffmpeg.text(List.of("-i", never.toString(), "-f", "null", "-")));
            await().atMost(WAIT)
                    .until(() -> now.addAndGet(Duration.ofSeconds(61).toNanos()) > 0 && done.isDone());

            assertThatThrownBy(done::get).hasMessageContaining("ffmpeg made no progress for 60 s");
            assertThat(commands).hasSize(3);
        }
    }

    @Test
    void oneThatWaitsForItsReaderOrItsInputIsLeftAlone() throws Exception {
        AtomicInteger looks = new AtomicInteger();

        Runnable dawdle = () -> {
            int target = looks.get() + 15;
            await().atMost(WAIT)
                    .until(() ->
                            now.addAndGet(Duration.ofSeconds(61).toNanos()) > 0 && looks.incrementAndGet() >= target);
        };
        ByteArrayOutputStream slow = new ByteArrayOutputStream() {
            @Override
            public synchronized void write(byte[] bytes, int offset, int length) {
                if (size() == 0) {
                    dawdle.run();
                }
                super.write(bytes, offset, length);
            }
        };
        try (Ffmpeg ffmpeg = Ffmpeg.background(folder, commands::add, monitor)) {
            ffmpeg.run(
                    Arguments.of("-f u8 -i pipe:0 -af apad=whole_len=900000 -f u8 pipe:1"),
                    in -> {
                        dawdle.run();
                        in.write(new byte[1000]);
                    },
                    slow);
        }

        assertThat(slow.size()).isEqualTo(900_000);
    }

    @Test
    void workIsStalledOnlyWhileItNeitherAdvancesNorWaits() throws IOException {
        now.addAndGet(Duration.ofSeconds(59).toNanos());
        assertThat(monitor.isStalled()).isFalse();
        assertThat(monitor.whileWaiting(() -> now.addAndGet(Duration.ofHours(1).toNanos()) > 0 && monitor.isStalled()))
                .isFalse();
        assertThat(monitor.isStalled()).isFalse();
        now.addAndGet(Duration.ofSeconds(61).toNanos());
        assertThat(monitor.isStalled()).isTrue();
    }

    @Test
    void aReaderThatTakesNothingHoldsTheWorkUpAndWhatIsSentIsDeleted() throws Exception {
        Recording recording =
                new Recording(folder).add(new Show().mute().gopSeconds(1).size(160, 90), 16);
        List<Long> stored = new ArrayList<>();
        List<Long> ahead = new ArrayList<>();
        AtomicInteger written = new AtomicInteger();
        AtomicInteger planned = new AtomicInteger();
        Path work = folder.resolve("work");
        Workspace workspace = new Workspace(
                recording.index(), Inputs.none(), new EncoderPool(2, List.of()), work, false, commands::add, monitor);
        try (Render render = Render.of(
                recording.plan("0-16", false),
                new Render.Options(CutType.MPEGTS, Container.MP4, Duration.ofSeconds(1), Mp4Metadata.NONE),
                workspace,
                progress -> planned.set(progress.chunks() - progress.finishedChunks()))) {
            render.writeTo(new ByteArrayOutputStream() {
                @Override
                public void flush() throws IOException {
                    await().atMost(WAIT).pollInterval(Duration.ofMillis(10)).until(() -> planned.get() == 0);
                    stored.add((long) DurableFiles.list(work).size());
                    ahead.add(commands.stream()
                                    .filter(command -> command.contains("libx264"))
                                    .count()
                            - written.incrementAndGet());
                }
            });
        }

        assertThat(stored).hasSize(16).allMatch(files -> files <= 4).endsWith(0L);
        assertThat(ahead).allMatch(chunks -> chunks <= 6);
    }

    private Render open(Recording recording, String range, Container container) throws IOException {
        Workspace workspace = new Workspace(
                recording.index(),
                Inputs.none(),
                new EncoderPool(1, List.of()),
                Files.createDirectory(folder.resolve("work")),
                false,
                commands::add,
                monitor);
        return Render.of(
                recording.plan(range, false), new Render.Options(CutType.SMART, container), workspace, progress -> {});
    }

    private Optional<ProcessHandle> freeze(String word) throws IOException {
        Optional<ProcessHandle> found = running(word).findFirst();
        return found.isPresent()
                        && Tool.run(List.of(
                                                "sh",
                                                "-c",
                                                "kill -STOP " + found.get().pid()))
                                        .status()
                                == 0
                ? found
                : Optional.empty();
    }

    /** This test's own processes, by their folder. */
    private Stream<ProcessHandle> running(String word) {
        return ProcessHandle.current().children().filter(child -> {
            try {
                return Files.isSameFile(Path.of("/proc/" + child.pid() + "/cwd"), folder.resolve("work"))
                        && Files.readString(Path.of("/proc/" + child.pid() + "/cmdline"))
                                .contains(word);
            } catch (IOException gone) {
                return false;
            }
        });
    }
}
