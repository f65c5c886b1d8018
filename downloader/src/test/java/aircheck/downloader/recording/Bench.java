package aircheck.downloader.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import aircheck.archive.Archive;
import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.source.Source;
import aircheck.downloader.source.UrlSource;
import aircheck.model.ContentHash;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.simulator.show.Reel;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A recorder with quick timings, and an archive to look into. */
final class Bench implements AutoCloseable {
    static final Instant START = Instant.parse("2026-01-01T11:59:56Z");
    static final RecorderTimings QUICK = new RecorderTimings(
            Duration.ofMillis(200),
            Duration.ofMillis(100),
            Duration.ofMillis(50),
            Duration.ofMillis(20),
            Duration.ofSeconds(1),
            Duration.ofSeconds(59));

    HlsClient client = new HlsClient();
    final Archive archive;
    final List<Segment> announced = new CopyOnWriteArrayList<>();
    final AtomicInteger lost = new AtomicInteger();
    RecorderTimings timings = QUICK;
    StreamId stream = new StreamId("show", "source");

    private final Path folder;
    private final ExecutorService workers = Executors.newCachedThreadPool();
    private Recorder recorder;

    Bench(Path folder) {
        this.folder = folder;
        archive = new Archive(folder.resolve("archive"));
    }

    /** A segment of 2 s whose content is its name, many times over. */
    static Reel.Clip clip(String name) {
        return new Reel.Clip((name + " ").repeat(2000).getBytes(UTF_8), Duration.ofSeconds(2));
    }

    void record(URI playlist) {
        record(new UrlSource(client, playlist));
    }

    void record(Source source) {
        if (recorder != null) {
            recorder.close();
        }
        recorder = new Recorder(
                new RecorderContext(
                        archive,
                        folder.resolve("state"),
                        client,
                        Clock.systemUTC(),
                        timings,
                        workers,
                        new RecorderContext.Listener() {
                            @Override
                            public void stored(Segment segment, long size) {
                                announced.add(segment);
                            }

                            @Override
                            public void lost(StreamId from) {
                                lost.incrementAndGet();
                            }
                        }),
                stream,
                source,
                false);
    }

    List<Segment> segments() {
        return archive.hours(stream).stream()
                .flatMap(hour -> archive.segments(stream, hour).stream())
                .toList();
    }

    /** Waits until the archive holds just these, each as the first word of its content and, unless it is full, its type. */
    void awaitStored(String... expected) {
        await().atMost(Duration.ofSeconds(30))
                .ignoreExceptionsInstanceOf(NoSuchFileException.class)
                .untilAsserted(() -> {
                    List<String> stored = new ArrayList<>();
                    for (Segment segment : segments()) {
                        byte[] content = Files.readAllBytes(archive.file(segment));
                        assertThat(ContentHash.of(content)).isEqualTo(segment.hash());
                        stored.add(new String(content, UTF_8).split(" ", -1)[0]
                                + (segment.type() == SegmentType.FULL
                                        ? ""
                                        : " " + segment.type().label()));
                    }
                    assertThat(stored).containsExactly(expected);
                });
    }

    /** Waits until the recorder itself knows of the newest segment in the archive. */
    void awaitSettled() {
        await().until(() -> segments()
                .get(segments().size() - 1)
                .end()
                .equals(recorder.report().newestEnd()));
    }

    void awaitState(RecordingStatus.State state, String reason) {
        await().atMost(Duration.ofSeconds(30)).untilAsserted(() -> {
            RecordingStatus.Report report = recorder.report();
            assertThat(report.state() + " " + report.reason())
                    .startsWith(state.name())
                    .contains(reason);
        });
    }

    @Override
    public void close() {
        recorder.close();
        workers.shutdownNow();
        await().until(workers::isTerminated);
    }
}
