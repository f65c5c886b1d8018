package aircheck.backfiller.coverage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import aircheck.archive.Archive;
import aircheck.archive.Coverage;
import aircheck.archive.SegmentIndex;
import aircheck.model.Hour;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CoverageTest {
    private static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");
    private static final StreamId STREAM = new StreamId("show", "source");

    private SegmentIndex index;

    @BeforeEach
    void record(@TempDir Path folder) throws IOException {
        Archive archive = new Archive(folder);
        Map.of(
                        -1,
                        SegmentType.FULL,
                        1,
                        SegmentType.FULL,
                        3,
                        SegmentType.SUSPECT,
                        5,
                        SegmentType.SUSPECT,
                        602,
                        SegmentType.PARTIAL,
                        10_800,
                        SegmentType.FULL)
                .forEach((second, type) -> assertThatCode(() -> archive.store(
                                STREAM,
                                NOON.plusSeconds(second),
                                Duration.ofSeconds(2),
                                type,
                                second.toString().getBytes(UTF_8)))
                        .doesNotThrowAnyException());
        index = new SegmentIndex(archive, Clock.systemUTC(), 100);
    }

    @Test
    void stretchesJoinAcrossHoursAndFillTheRange() {
        assertThat(Coverage.of(index, STREAM, new TimeRange(NOON.minusSeconds(9000), NOON.plusSeconds(90_000)))
                        .stretches())
                .map(stretch -> stretch.kind().label() + " to "
                        + Duration.between(NOON, stretch.range().end()).toSeconds())
                .containsExactly(
                        "missing to -1",
                        "full to 3",
                        "suspect to 7",
                        "missing to 602",
                        "partial to 604",
                        "missing to 10800",
                        "full to 10802",
                        "missing to 90000");
    }

    @Test
    void theMapHasAPixelForTwoSecondsAndThreeHundredInAColumn() throws IOException {
        TimeRange hour = Hour.of(NOON).range();
        BufferedImage map =
                ImageIO.read(new ByteArrayInputStream(CoverageMap.png(Coverage.of(index, STREAM, hour), hour)));
        assertThat(map.getWidth() + "x" + map.getHeight()).isEqualTo("6x300");
        assertThat(Stream.of(map.getRGB(0, 0), map.getRGB(0, 2), map.getRGB(1, 1), map.getRGB(1, 0))
                        .map(colour -> colour & 0xFFFFFF))
                .containsExactly(0x1F6FB2, 0xF2C94C, 0xF0914A, 0x8C1111);
    }
}
