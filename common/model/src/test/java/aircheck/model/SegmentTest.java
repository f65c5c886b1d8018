package aircheck.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SegmentTest {
    private static final StreamId STREAM = new StreamId("show", "source");
    private static final Hour NOON = Hour.tryParse("2026-01-01T12").orElseThrow();
    private static final String EMPTY = "47DEQpj8HBSa-_TImW-5JCeuQeRkm5NMpJWZG3hSuFU";

    @Test
    void isNamedAsWubloaderNamesIt() {
        Segment segment = Segment.of(
                STREAM,
                Instant.parse("2026-01-01T12:34:56.5Z"),
                Duration.ofSeconds(2),
                SegmentType.FULL,
                ContentHash.of(new byte[0]));
        assertThat(segment.path()).isEqualTo("show/source/2026-01-01T12/34:56.500000-2.0-full-" + EMPTY + ".ts");
    }

    @ParameterizedTest
    @CsvSource({"34:56.5, 500000000", "34-56.500, 500000000", "34:56, 0", "34:56.12345678912, 123456789"})
    void readsOtherSpellingsOfTheStart(String start, int nanos) {
        assertThat(Segment.tryParse(STREAM, NOON, start + "-2.0-suspect-" + EMPTY + ".ts")
                        .map(Segment::start))
                .contains(Instant.parse("2026-01-01T12:34:56Z").plusNanos(nanos));
    }

    @Test
    void aTemporaryFileIsNotASegment() {
        String name = Segment.temporaryName(NOON.start(), Duration.ofSeconds(2), new UUID(1, 2));
        assertThat(Segment.isTemporaryName(name)).isTrue();
        assertThat(Segment.tryParse(STREAM, NOON, name)).isEmpty();
    }

    @Property(seed = "3")
    void readsBackItsOwnNameAndEvent(
            @ForAll @LongRange(max = 4_000_000_000_000_000L) long micros,
            @ForAll @LongRange(min = 1, max = 3_600_000_000L) long length,
            @ForAll SegmentType type,
            @ForAll byte[] content) {
        Segment segment = Segment.of(
                STREAM,
                Instant.EPOCH.plus(micros, ChronoUnit.MICROS),
                Duration.ofNanos(length * 1000),
                type,
                ContentHash.of(content));
        assertThat(Segment.tryParse(STREAM, segment.hour(), segment.fileName())).contains(segment);
        assertThat(SegmentStored.of("node", segment, 1).segment()).contains(segment);
    }

    @Property(seed = "4")
    void aDamagedNameNeverLeavesItsHour(@ForAll @IntRange(max = 66) int at, @ForAll char replacement) {
        StringBuilder name = new StringBuilder("34:56.500000-2.0-full-" + EMPTY + ".ts");
        name.setCharAt(at, replacement);
        assertThat(Segment.tryParse(STREAM, NOON, name.toString()).stream())
                .allMatch(segment -> segment.hour().equals(NOON) && StreamId.isFileName(segment.fileName()));
    }
}
