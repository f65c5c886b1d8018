package aircheck.model;

import static aircheck.model.SegmentType.FULL;
import static aircheck.model.SegmentType.PARTIAL;
import static aircheck.model.SegmentType.SUSPECT;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimelineTest {
    private static final Instant ZERO = Instant.parse("2026-01-01T11:59:58Z");

    @Test
    void smallGapsAndOverlapsAreNoHole() {
        assertThat(choose(0, 5998, full(0, "a"), full(2003, "b"), full(3998, "c")))
                .containsExactly("a", "b", "c");
    }

    @Test
    void aGapOverTenMillisecondsIsAHole() {
        assertThat(choose(0, 4000, full(0, "a"), full(2011, "b"))).containsExactly("a", "hole 2000-2011", "b");
    }

    @Test
    void holesAtBothEndsAreReported() {
        assertThat(choose(0, 6000, full(2000, "a"))).containsExactly("hole 0-2000", "a", "hole 4000-6000");
        assertThat(choose(0, 6000)).containsExactly("hole 0-6000");
    }

    @ParameterizedTest
    @CsvSource({"0, a b c", "2100, b c", "4100, c"})
    void theSameBytesDatedLaterAppearOnceFromAnyStart(int from, String expected) {
        assertThat(choose(from, 6000, full(0, "a"), full(2000, "b"), full(2400, "b"), full(4000, "c")))
                .containsExactly(expected.split(" ", -1));
    }

    @Test
    void oneNodeTakesOverFromAnotherWhoseClockDiffers() {
        assertThat(choose(0, 6400, full(0, "a"), full(2000, "b"), full(2400, "b"), full(4400, "c")))
                .containsExactly("a", "b", "c");
        assertThat(choose(400, 6000, full(400, "a"), full(2400, "b"), full(2000, "b"), full(4000, "c")))
                .containsExactly("a", "b", "c");
    }

    @Test
    void bytesThatReallyRepeatAreKept() {
        assertThat(choose(0, 4000, full(0, "a"), full(2000, "a"))).containsExactly("a", "a");
    }

    @Test
    void prefersFullThenLongerThenLarger() {
        assertThat(choose(0, 2000, full(0, "half"), full(0, "the whole"))).containsExactly("the whole");
        assertThat(choose(0, 2000, segment(0, 1000, FULL, "short but large"), full(0, "long")))
                .containsExactly("long");
        assertThat(choose(0, 2000, segment(0, 2000, PARTIAL, "large partial"), full(3, "a")))
                .containsExactly("a");
    }

    @Test
    void aHoleFollowsWhatIsNotFull() {
        assertThat(choose(
                        0, 4000, segment(0, 2000, PARTIAL, "partial"), segment(0, 2000, SUSPECT, "s"), full(2000, "b")))
                .containsExactly("s", "hole 0-2000", "b");
    }

    @Test
    void aSegmentThatOverlapsTheOneBeforeIsSkipped() {
        assertThat(choose(0, 4000, full(0, "a"), full(1000, "x"), full(2000, "b")))
                .containsExactly("a", "b");
    }

    @Property(seed = "6")
    void everyMomentIsFootageOrAHole(@ForAll long seed) {
        Random random = new Random(seed);
        List<Segment> all = new ArrayList<>();
        for (int i = random.nextInt(30); i > 0; i--) {
            all.add(segment(random.nextInt(40) * 500, 500 * (1 + random.nextInt(4)), FULL, "n" + i));
        }
        all.sort(Segment.BY_START);
        Timeline timeline = Timeline.choose(all, range(3000, 17_000), segment -> 0);
        Instant reached = timeline.range().start();
        for (Timeline.Span span : timeline.spans()) {
            TimeRange covered = span instanceof Timeline.Footage footage
                    ? footage.segment().range()
                    : ((Timeline.Hole) span).range();
            assertThat(covered.clip(timeline.range()).start()).isEqualTo(reached);
            reached = covered.end();
        }
        assertThat(reached).isAfterOrEqualTo(timeline.range().end());
    }

    private static List<String> choose(int fromMillis, int toMillis, Segment... segments) {
        List<Segment> sorted = Stream.of(segments).sorted(Segment.BY_START).toList();
        return Timeline.choose(
                        sorted,
                        range(fromMillis, toMillis),
                        segment -> segment.hash().length())
                .spans()
                .stream()
                .map(span -> span instanceof Timeline.Hole hole
                        ? "hole " + millis(hole.range().start()) + "-"
                                + millis(hole.range().end())
                        : ((Timeline.Footage) span).segment().hash())
                .toList();
    }

    private static long millis(Instant moment) {
        return Duration.between(ZERO, moment).toMillis();
    }

    private static TimeRange range(int fromMillis, int toMillis) {
        return new TimeRange(ZERO.plusMillis(fromMillis), ZERO.plusMillis(toMillis));
    }

    private static Segment full(int startMillis, String content) {
        return segment(startMillis, 2000, FULL, content);
    }

    /** The content stands for its own hash, and its length for the size. */
    private static Segment segment(int startMillis, int millis, SegmentType type, String content) {
        return Segment.of(
                new StreamId("show", "source"), ZERO.plusMillis(startMillis), Duration.ofMillis(millis), type, content);
    }
}
