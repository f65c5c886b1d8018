package aircheck.downloader.tracking;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.model.playlist.MediaPlaylist;
import aircheck.model.playlist.Playlist;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FootageClockTest {
    private static final Instant ZERO = Instant.parse("2026-01-01T12:00:00Z");
    private static final long TIMESTAMP_WRAP = 1L << 33;

    /** Long enough for the stated durations to be a minute off, which must not be taken for a pause. */
    @Property(seed = "51", tries = 200)
    void segmentsLieEndToEndWhateverTheRoundingTheOrderAndTheBreaks(@ForAll long seed, @ForAll boolean up)
            throws IOException {
        Random random = new Random(seed);
        SegmentTracker tracker = new SegmentTracker(null);
        FootageClock clock = new FootageClock();
        List<Measurement> footage = new ArrayList<>();
        List<String> lines = new ArrayList<>();
        Map<Long, Placement> placed = new TreeMap<>();
        Instant now = ZERO;
        long pts = TIMESTAMP_WRAP - 900_000;
        while (footage.size() < 120) {
            for (int more = random.nextInt(5); more >= 0; more--) {
                long millis = 1000L * (1 + random.nextInt(3)) + 40L * (1 + random.nextInt(24));
                boolean broken = random.nextInt(10) == 0;
                pts = broken ? random.nextInt(100_000) : pts;
                lines.add((broken ? "#EXT-X-DISCONTINUITY\n" : "") + "#EXTINF:" + (millis / 1000 + (up ? 1 : 0)) + ",\n"
                        + lines.size() + ".ts\n");
                footage.add(exactly(pts % TIMESTAMP_WRAP, millis));
                pts += millis * 90;
                now = now.plusMillis(millis);
            }
            int first = Math.max(0, lines.size() - 6);
            List<Slot> slots =
                    tracker.read(playlist(first, lines.subList(first, lines.size())), now.minus(clock.drift()));
            clock.listed(slots);
            List<Slot> coming = new ArrayList<>(slots.stream()
                    .filter(slot -> !placed.containsKey(slot.id()))
                    .toList());
            Collections.shuffle(coming, random);
            List<Slot> waiting = new ArrayList<>();
            for (Slot slot : coming) {
                clock.measure(slot, footage.get((int) slot.entry().sequence()));
                waiting.add(slot);
                while (waiting.removeIf(
                        one -> !clock.shouldWait(one) && placed.put(one.id(), clock.place(one)) == null)) {
                    assertThat(clock.isRounded()).isTrue();
                }
            }
            assertThat(waiting).isEmpty();
        }
        assertThat(placed).hasSameSizeAs(footage);
        Instant next = placed.get(0L).start();
        for (int i = 0; i < footage.size(); i++) {
            assertThat(placed.get((long) i))
                    .isEqualTo(new Placement(next, footage.get(i).length(), false));
            next = next.plus(footage.get(i).length());
        }
    }

    @Test
    void afterARestartAnEarlierBroadcastsNumbersAreNotTakenForStored() throws IOException {
        SegmentTracker tracker = new SegmentTracker(null);
        FootageClock clock = new FootageClock();
        storeAll(clock, tracker.read(playlist(0, entries(8)), ZERO));
        storeAll(clock, tracker.read(playlist(0, entries(2)), ZERO.plusSeconds(100)));

        SegmentTracker later = new SegmentTracker(tracker.anchor().orElseThrow().movedBy(clock.drift()));
        List<Slot> slots = later.read(playlist(0, entries(4)), ZERO.plusSeconds(105));
        FootageClock restarted = new FootageClock();
        restarted.listed(slots);
        restarted.resume(clock.state(), slots);
        assertThat(slots).map(restarted::isStored).containsExactly(true, true, false, false);
    }

    private static void storeAll(FootageClock clock, List<Slot> slots) {
        clock.listed(slots);
        for (Slot slot : slots) {
            clock.measure(slot, exactly(slot.entry().sequence() * 2400 * 90, 2400));
            clock.place(slot);
            clock.stored(slot);
        }
    }

    private static Measurement exactly(long pts, long millis) {
        Duration length = Duration.ofMillis(millis);
        return new Measurement(pts, length, length, length);
    }

    private static List<String> entries(int count) {
        List<String> lines = new ArrayList<>();
        while (lines.size() < count) {
            lines.add("#EXTINF:2,\n" + lines.size() + ".ts\n");
        }
        return lines;
    }

    private static MediaPlaylist playlist(int firstNumber, List<String> entries) throws IOException {
        String text = "#EXTM3U\n#EXT-X-MEDIA-SEQUENCE:" + firstNumber + "\n" + String.join("", entries);
        return (MediaPlaylist) Playlist.parse(text.getBytes(UTF_8), URI.create("http://host.test/"));
    }
}
