package aircheck.downloader.tracking;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.model.Times;
import aircheck.model.playlist.MediaPlaylist;
import aircheck.model.playlist.Playlist;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Playlists are written as words: a name is a 2 s segment, {@code @5.5} a date, {@code =7} the sequence, and {@code #TAG} a tag. */
class SegmentTrackerTest {
    private static final Instant ZERO = Instant.parse("2026-01-01T12:00:00Z");

    private SegmentTracker tracker = new SegmentTracker(null);
    private long highestId = -1;

    @Test
    void aPlaylistWithoutDatesGetsOneContinuousClock() {
        assertThat(fresh(6, "=0 a b c")).containsExactly("a 0.0", "b 2.0", "c 4.0");
        assertThat(fresh(9.7, "=1 b c d")).containsExactly("d 6.0");
        assertThat(fresh(10.1, "=0 a b c")).isEmpty();
        assertThat(fresh(11, "=4 e")).containsExactly("e 8.0");
    }

    @Test
    void segmentsThatWereNeverSeenLeaveAHoleOfTheirSize() {
        fresh(4, "=0 a b");
        assertThat(fresh(14, "=5 f g")).containsExactly("f 10.0", "g 12.0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"=2 c d", "=1 b c d", "=900000 c d"})
    void renumberingLosesAndRepeatsNothing(String next) {
        fresh(4, "=1418 a b");
        assertThat(fresh(8, next)).containsExactly("c 4.0", "d 6.0");
    }

    @Test
    void renumberingWithDatesLosesAndRepeatsNothing() {
        fresh(4, "=1418 @0 a b");
        assertThat(fresh(8, "=1 @2 other-b c")).containsExactly("c 4.0");
    }

    @Test
    void aPauseBeforeARestartIsAHole() {
        fresh(4, "=7 a b");
        assertThat(fresh(31, "=0 c")).containsExactly("c 29.0");
    }

    @Test
    void aPlaylistThatSlidesWithoutNumbersIsFollowedByName() {
        fresh(4, "a?t=1 b?t=1");
        assertThat(fresh(6, "b?t=2 c?t=2")).containsExactly("c 4.0");
    }

    @Test
    void aNewAddressWithOtherNamesContinuesByNumber() {
        fresh(4, "=7 a b");
        assertThat(fresh(6, "=8 x y")).containsExactly("y 4.0");
    }

    @Test
    void aFinishedPlaylistIsRecordedOnceAlsoAcrossARestart() {
        assertThat(fresh(4, "a b #ENDLIST")).hasSize(2);
        assertThat(fresh(24, "a b #ENDLIST")).isEmpty();
        tracker = new SegmentTracker(tracker.anchor().orElseThrow());
        highestId = -1;
        assertThat(fresh(9000, "a b #ENDLIST")).containsExactly("a 0.0", "b 2.0");
    }

    @Test
    void aNewBroadcastMayReuseTheNamesOfTheLast() {
        fresh(4, "a b #ENDLIST");
        assertThat(fresh(604, "a b")).containsExactly("a 600.0", "b 602.0");
    }

    @Test
    void datesAreTakenAsStatedAndWobbleLeavesNoHole() {
        assertThat(fresh(0, "@0 a @2.003 b @4.1 c @6.0 d")).containsExactly("a 0.0", "b 2.003", "c 4.013", "d 6.003");
    }

    @Test
    void onlyAnUnannouncedJumpIsSuspect() {
        assertThat(fresh(0, "@0 a @7 b @9 c #DISCONTINUITY @20 d"))
                .containsExactly("a 0.0", "b 7.0 jumped", "c 9.0", "d 20.0");
    }

    @Test
    void aDateThatJumpsBackIsNotTakenForARepeat() {
        fresh(0, "@0 a b c");
        assertThat(fresh(0, "@0 a b c @2 d")).containsExactly("d 2.0 jumped");
    }

    @Test
    void anAdBreakIsFollowedAfterItsTagHasLeftThePlaylist() {
        assertThat(fresh(4, "=0 a #CUE-OUT ad1")).containsExactly("a 0.0");
        assertThat(fresh(8, "=2 ad2 ad3")).isEmpty();
        assertThat(fresh(10, "=3 ad3 #CUE-IN b")).containsExactly("b 8.0");
    }

    @Test
    void anAdBreakEndsAtItsTagOrElseAfterItsLength() {
        assertThat(fresh(16, "a #CUE-OUT:4 ad1 ad2 b #SCTE35-OUT:DURATION=2 ad3 ad4 #SCTE35-IN c d"))
                .containsExactly("a 0.0", "b 6.0", "c 12.0", "d 14.0");
    }

    @Test
    void aPlaylistThatBeginsInsideABreakHasAdsUpToItsEndTag() {
        assertThat(fresh(6, "ad1 ad2 #CUE-IN a")).containsExactly("a 4.0");
    }

    @Test
    void anotherSessionFillsInWhatAnAdCovered() {
        assertThat(fresh(0, "=0 @0 a Amazon1 Amazon2")).containsExactly("a 0.0");
        assertThat(fresh(0, "=40 @0 x y z")).containsExactly("y 2.0", "z 4.0");
    }

    @Property(seed = "41", tries = 300)
    void anyRunOfSlidingAndStaleWindowsGivesEachSegmentOnceAndEndToEnd(@ForAll long seed, @ForAll boolean dated) {
        tracker = new SegmentTracker(null);
        highestId = -1;
        Random random = new Random(seed);
        List<String> seen = new ArrayList<>();
        int published = 5;
        for (int reload = 0; reload < 40; reload++) {
            int end = reload == 0 ? published : published - random.nextInt(3);
            int first = Math.max(0, end - 5);
            String names = IntStream.range(first, end).mapToObj(i -> "s" + i).collect(joining(" "));
            seen.addAll(fresh(published * 2.0, "=" + first + (dated ? " @" + first * 2 : "") + " " + names));
            published += random.nextInt(3);
        }
        assertThat(seen)
                .isEqualTo(IntStream.range(0, seen.size())
                        .mapToObj(i -> "s" + i + " " + i * 2.0)
                        .toList())
                .hasSizeGreaterThan(published - 6);
    }

    /** The slots that would be downloaded because of this playlist. */
    private List<String> fresh(double now, String words) {
        StringBuilder text = new StringBuilder("#EXTM3U\n");
        for (String word : words.split(" ", -1)) {
            String rest = word.substring(1);
            text.append(
                            switch (word.charAt(0)) {
                                case '=' -> "#EXT-X-MEDIA-SEQUENCE:" + rest;
                                case '@' ->
                                    "#EXT-X-PROGRAM-DATE-TIME:"
                                            + ZERO.plus(
                                                    Times.tryParseSeconds(rest).orElseThrow());
                                case '#' -> "#EXT-X-" + rest;
                                default -> "#EXTINF:2," + word + "\n" + word;
                            })
                    .append('\n');
        }
        try {
            MediaPlaylist playlist =
                    (MediaPlaylist) Playlist.parse(text.toString().getBytes(UTF_8), URI.create("http://host.test/"));
            long known = highestId;
            List<Slot> slots = tracker.read(playlist, ZERO.plusMillis(Math.round(now * 1000)));
            slots.forEach(slot -> highestId = Math.max(highestId, slot.id()));
            return slots.stream()
                    .filter(slot -> slot.id() > known && slot.isWanted())
                    .map(slot -> slot.entry().media().name() + " "
                            + Times.formatSeconds(Duration.between(ZERO, slot.start()))
                            + (slot.jumped() ? " jumped" : ""))
                    .toList();
        } catch (IOException refused) {
            throw new UncheckedIOException(refused);
        }
    }
}
