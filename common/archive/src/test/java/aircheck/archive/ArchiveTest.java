package aircheck.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.ZoneOffset.UTC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import aircheck.model.Hour;
import aircheck.model.InvalidInputException;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchiveTest {
    private static final StreamId STREAM = new StreamId("show", "source");
    private static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");
    private static final Duration LENGTH = Duration.ofSeconds(2);
    private static final TimeRange MINUTE = new TimeRange(NOON, NOON.plusSeconds(60));

    @TempDir
    Path folder;

    private Archive archive;
    private Instant now = Instant.now();
    private final Clock clock = new Clock() {
        @Override
        public Instant instant() {
            return now;
        }

        @Override
        public ZoneId getZone() {
            return UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            return this;
        }
    };

    @BeforeEach
    void open() {
        archive = new Archive(folder.resolve("archive"));
    }

    @Test
    void aSegmentIsNamedByItsHashOnlyOnceItIsWhole() throws IOException {
        try (PendingSegment pending = archive.begin(STREAM, NOON, LENGTH)) {
            pending.write(ByteBuffer.wrap("ab".getBytes(UTF_8)));
            assertThat(archive.fileNames(STREAM, Hour.of(NOON), true)).isEmpty();
            pending.write(ByteBuffer.wrap("c".getBytes(UTF_8)));
            Segment segment = pending.commit(SegmentType.FULL);
            assertThat(segment.hash()).isEqualTo("ungWv48Bz-pBQUDeXa4iI7ADYaOWF3qctBD_YfIAFa0");
            assertThat(archive.file(segment)).hasContent("abc");
        }
    }

    @Test
    void aSegmentThatIsNotCommittedLeavesNothing() throws IOException {
        archive.begin(STREAM, NOON, LENGTH).close();
        assertThat(archive.folder(STREAM, Hour.of(NOON))).isEmptyDirectory();
    }

    @Test
    void aTombstoneIsListedInPlaceOfItsSegment() throws IOException {
        Segment segment = store(NOON);
        String tombstone = tombstone(segment);
        assertThat(archive.fileNames(STREAM, segment.hour(), false)).isEmpty();
        assertThat(archive.fileNames(STREAM, segment.hour(), true)).containsExactly(tombstone);
        assertThat(archive.servable("path", segment.path())).isEmpty();
    }

    @Test
    void extraFoldersAreNotChannels() throws IOException {
        store(NOON);
        Files.writeString(
                Files.createDirectories(archive.root().resolve("emotes/25")).resolve("dark-1.0"), "image");
        Files.writeString(archive.root().resolve("tootbot.json"), "{}");
        assertThat(archive.channels()).containsExactly("show");
        assertThat(archive.filesUnder("folder", "emotes")).containsExactly("25/dark-1.0");
        assertThat(archive.servable("path", "tootbot.json")).isPresent();
    }

    @ParameterizedTest
    @ValueSource(strings = {"../token", "show/../../token", "/etc/passwd", "show//x", ".hidden", "a\\b", "a\0b", ""})
    void refusesPathsThatLeaveTheArchive(String path) {
        assertThatThrownBy(() -> archive.servable("path", path)).isInstanceOf(InvalidInputException.class);
    }

    @Test
    void followsALinkOutOfTheArchiveOnlyToASegment() throws IOException {
        Segment elsewhere =
                new Archive(folder.resolve("disk2")).store(STREAM, NOON, LENGTH, SegmentType.FULL, new byte[1]);
        Files.writeString(folder.resolve("disk2/show/secret"), "secret");
        Files.createSymbolicLink(Files.createDirectories(archive.root()).resolve("show"), folder.resolve("disk2/show"));
        assertThat(archive.servable("path", elsewhere.path())).isPresent();
        assertThat(archive.servable("path", "show/secret")).isEmpty();
        assertThat(archive.filesUnder("folder", "show")).isEmpty();
    }

    @Test
    void aHalfWrittenFileIsIgnoredAndLaterRemoved() throws IOException {
        Segment whole = store(NOON);
        Path half =
                archive.file(whole).resolveSibling(Segment.temporaryName(NOON.plus(LENGTH), LENGTH, new UUID(1, 2)));
        Files.writeString(half, "half");
        TemporarySweep sweep = new TemporarySweep(archive, clock);
        assertThat(archive.segments(STREAM, whole.hour())).containsExactly(whole);
        assertThat(sweep.run()).isZero();
        now = now.plusSeconds(600);
        assertThat(sweep.run()).isOne();
        assertThat(half).doesNotExist();
        assertThat(archive.file(whole)).exists();
    }

    @Test
    void theIndexFindsASegmentThatBeginsInTheHourBefore() throws IOException {
        Segment straddling = store(NOON.minusSeconds(1));
        assertThat(new SegmentIndex(archive, clock, 100)
                        .timeline(STREAM, MINUTE)
                        .segments())
                .containsExactly(straddling);
    }

    @Test
    void theIndexFollowsEventsAtOnceButOnlyTrueOnes() throws IOException {
        SegmentIndex index = new SegmentIndex(archive, clock, 100);
        assertThat(index.timeline(STREAM, MINUTE).segments()).isEmpty();
        Segment stored = store(NOON);
        index.announce(stored);
        index.announce(stored);
        index.announce(Segment.of(STREAM, NOON.plus(LENGTH), LENGTH, SegmentType.FULL, stored.hash()));
        assertThat(index.timeline(STREAM, MINUTE).segments()).containsExactly(stored);
    }

    @Test
    void theIndexNoticesChangesMadeByHand() throws IOException {
        SegmentIndex index = new SegmentIndex(archive, clock, 100);
        Segment first = store(NOON);
        assertThat(index.timeline(STREAM, MINUTE).segments()).containsExactly(first);
        Segment second = store(NOON.plus(LENGTH));
        tombstone(first);
        now = now.plusSeconds(1);
        assertThat(index.timeline(STREAM, MINUTE).segments()).containsExactly(second);
        assertThat(index.extent(STREAM)).contains(second.range());
    }

    @Test
    void theIndexAnswersBeyondItsCapacityWithoutGrowing() throws IOException {
        for (int i = 0; i < 30; i++) {
            store(NOON.plusSeconds(i * 1200L));
        }
        SegmentIndex index = new SegmentIndex(archive, clock, 10);
        assertThat(index.timeline(STREAM, new TimeRange(NOON, NOON.plusSeconds(36_000)))
                        .segments())
                .hasSize(30);
        assertThat(index.size()).isLessThanOrEqualTo(10);
    }

    private Segment store(Instant start) throws IOException {
        return archive.store(
                STREAM, start, LENGTH, SegmentType.FULL, start.toString().getBytes(UTF_8));
    }

    private String tombstone(Segment segment) throws IOException {
        String name = Segment.tombstoneName(segment.fileName());
        Files.createFile(archive.file(segment).resolveSibling(name));
        return name;
    }
}
