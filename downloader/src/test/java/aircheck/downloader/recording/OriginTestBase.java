package aircheck.downloader.recording;

import static org.awaitility.Awaitility.await;

import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.simulator.twitch.LoopbackServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A server and a recorder for each test. */
abstract class OriginTestBase {
    LoopbackServer server;
    Bench bench;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        server = new LoopbackServer();
        bench = new Bench(folder);
    }

    @AfterEach
    void stop() {
        bench.close();
        server.close();
    }

    static ConditionFactory eventually() {
        return await().atMost(Duration.ofSeconds(30)).pollInterval(Duration.ofMillis(20));
    }

    List<Segment> whole() {
        return bench.segments().stream()
                .filter(segment -> segment.type() == SegmentType.FULL)
                .toList();
    }

    /** Waits until the recorder has read what the playlist says now. */
    static void awaitRead(Origin origin) {
        int before = origin.reloads.get();
        eventually().until(() -> origin.reloads.get() > before + 2);
    }
}
