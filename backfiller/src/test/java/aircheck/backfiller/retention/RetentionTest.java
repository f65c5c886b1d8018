package aircheck.backfiller.retention;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import aircheck.archive.Archive;
import aircheck.model.Hour;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.service.state.ScratchSpace;
import aircheck.simulator.SettableClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RetentionTest {
    private static final Hour FIRST = Hour.of(Instant.parse("2026-01-01T00:00:00Z"));
    private static final long DISK = 1000;

    @TempDir
    Path folder;

    private final SettableClock clock = new SettableClock(FIRST.plus(5).start().plusSeconds(600));
    private final List<Path> scratchFiles = new ArrayList<>();
    private Archive archive;
    private Optional<List<Pin>> neededByJobs = Optional.of(List.of());

    /** Two channels, with 50 bytes in each of six hours. */
    @BeforeEach
    void record() throws IOException {
        archive = new Archive(folder.resolve("archive"));
        for (int hour = 0; hour < 6; hour++) {
            for (String channel : List.of("a", "b")) {
                archive.store(
                        new StreamId(channel, "source"),
                        FIRST.plus(hour).start(),
                        Duration.ofSeconds(2),
                        SegmentType.FULL,
                        new byte[50]);
            }
        }
    }

    @Test
    void offAndDryRunRemoveNothing() throws IOException {
        retention(null, 0, false).run();
        Retention dry = retention(Duration.ofHours(3), 0, true);
        dry.run();
        assertThat(dry.plan(dry.policy()))
                .map(removal -> removal.channel() + removal.hour().substring(10))
                .containsExactly("aT00", "bT00", "aT01", "bT01");
        assertThat(hours("a")).hasSize(6);
        assertThat(dry.keeps("a", FIRST)).isTrue();
    }

    @Test
    void ageRemovesWholeOldHoursAndSparesPins() throws IOException {
        Retention retention = retention(Duration.ofHours(2), 0, false);
        retention.pin(new Pin("id", "b", "2026-01-01T01:30", "2026-01-01T01:31", ""));
        retention(Duration.ofHours(2), 0, false).run();
        assertThat(hours("a")).containsExactly(3L, 4L, 5L);
        assertThat(hours("b")).containsExactly(1L, 3L, 4L, 5L);
        assertThat(List.of(
                        retention.keeps("a", FIRST.plus(1)),
                        retention.keeps("b", FIRST.plus(1)),
                        retention.keeps("a", FIRST.plus(3))))
                .containsExactly(false, true, true);
    }

    @Test
    void spaceRemovesJustEnoughOfTheOldestAndPeersMayNotBringItBackAfterARestart() throws IOException {
        retention(null, 520, false).run();
        assertThat(hours("b")).containsExactly(2L, 3L, 4L, 5L);
        Retention restarted = retention(null, 520, false);
        assertThat(List.of(restarted.keeps("a", FIRST.plus(1)), restarted.keeps("a", FIRST.plus(2))))
                .containsExactly(false, true);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cutter/work", "cutter/scratch", "cutter/borrowed", "restreamer/work"})
    void scratchSpaceCostsNoFootage(String place) throws IOException {
        Path work = scratch(place + "/job/video", 200);
        retention(null, 400, false).run();
        assertThat(hours("a")).hasSize(6);
        retention(null, 500, false).run();
        assertThat(hours("a")).containsExactly(1L, 2L, 3L, 4L, 5L);
        assertThat(work).exists();
    }

    @Test
    void scratchThatIsAboutToFillTheDiskIsRemovedInPlaceOfFootage() throws IOException {
        Path large = scratch("cutter/work/large/video", 350);
        Path small = scratch("restreamer/work/small/video", 40);
        retention(null, 400, true).run();
        assertThat(large).exists();
        retention(null, 400, false).run();
        assertThat(large).doesNotExist();
        assertThat(small).exists();
        assertThat(hours("a")).hasSize(6);
    }

    @Test
    void theNewestTwoHoursStayWhateverTheDiskNeeds() throws IOException {
        retention(null, DISK, false).run();
        assertThat(hours("a")).containsExactly(4L, 5L);
    }

    @Test
    void footageThatAJobNeedsStaysUntilTheJobIsOver() throws IOException {
        Retention retention = retention(Duration.ofHours(2), 0, false);
        neededByJobs = Optional.of(List.of(new Pin("job", "b", "2026-01-01T01:30", "2026-01-01T01:31", "")));
        retention.run();
        assertThat(hours("b")).containsExactly(1L, 3L, 4L, 5L);
        neededByJobs = Optional.of(List.of());
        retention.run();
        assertThat(hours("b")).containsExactly(3L, 4L, 5L);
    }

    @Test
    void whileTheCutterIsDownAgeWaitsAndSpaceGoesByItsLastAnswer() throws IOException {
        neededByJobs = Optional.of(List.of(new Pin("job", "b", "2026-01-01T00:30", "2026-01-01T00:31", "")));
        retention(Duration.ofDays(9), 0, false).run();
        neededByJobs = Optional.empty();
        retention(Duration.ofHours(2), 0, false).run();
        assertThat(hours("a")).hasSize(6);
        retention(null, DISK, false).run();
        assertThat(hours("b")).containsExactly(0L, 4L, 5L);
    }

    @Test
    void damagedPinsStopAllRemoval() throws IOException {
        Files.writeString(folder.resolve("pins.json"), "{\"version\":1,\"items\":[{\"id\":\"x\"}]}");
        assertThatThrownBy(() -> retention(Duration.ofHours(1), 0, false).run())
                .hasMessageContaining("pins are unknown");
        assertThat(hours("a")).hasSize(6);
    }

    private Retention retention(Duration keepFor, long keepFree, boolean dryRun) {
        return new Retention(
                archive,
                new Retention.Policy(keepFor, keepFree, dryRun),
                folder,
                () -> neededByJobs,
                () -> DISK
                        - 50L * (hours("a").size() + hours("b").size())
                        - scratchFiles.stream()
                                .mapToLong(file -> file.toFile().length())
                                .sum(),
                new ScratchSpace(folder, folder),
                clock);
    }

    private Path scratch(String path, int bytes) throws IOException {
        Path file = folder.resolve(path);
        Files.createDirectories(file.getParent());
        scratchFiles.add(file);
        return Files.write(file, new byte[bytes]);
    }

    private List<Long> hours(String channel) {
        return archive.hours(new StreamId(channel, "source")).stream()
                .map(hour -> hour.sinceEpoch() - FIRST.sinceEpoch())
                .toList();
    }
}
