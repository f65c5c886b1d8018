package aircheck.restreamer.playlist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import aircheck.archive.Archive;
import aircheck.archive.SegmentIndex;
import aircheck.model.InvalidInputException;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.simulator.SettableClock;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlaylistsTest {
    private static final StreamId STREAM = new StreamId("show", "source");
    private static final Instant START = Instant.parse("2026-01-01T11:59:56Z");

    private final SettableClock clock = new SettableClock(START.plusSeconds(3600));
    private Archive archive;
    private Playlists playlists;

    @BeforeEach
    void open(@TempDir Path folder) {
        archive = new Archive(folder);
        playlists = new Playlists(new SegmentIndex(archive, clock, 1000), clock);
    }

    @Test
    void datesEverySegmentAndMarksEachHole() throws IOException {
        Segment first = store(0, SegmentType.FULL);
        Segment second =
                archive.store(STREAM, START.plusMillis(4500), Duration.ofMillis(2002), SegmentType.FULL, new byte[1]);
        assertThat(text(0, 6)).isEqualTo("""
                #EXTM3U
                #EXT-X-VERSION:6
                #EXT-X-TARGETDURATION:3
                #EXT-X-MEDIA-SEQUENCE:0
                #EXT-X-PLAYLIST-TYPE:VOD
                #EXT-X-PROGRAM-DATE-TIME:2026-01-01T11:59:56.000Z
                #EXTINF:2.0,
                /segments/%s
                #EXT-X-DISCONTINUITY
                #EXT-X-PROGRAM-DATE-TIME:2026-01-01T12:00:00.500Z
                #EXTINF:2.002,
                /segments/%s
                #EXT-X-ENDLIST
                """.formatted(first.path(), second.path()));
    }

    @Test
    void marksJumpsOfTimestampsAndEncodingButNotTheWrap() throws IOException {
        new Show().timestampsFrom(95_441).film(4).storeIn(archive, STREAM, START);
        new Show().from(4).film(2).storeIn(archive, STREAM, START);
        new Show().from(6).timestampsFrom(1002).size(160, 90).film(2).storeIn(archive, STREAM, START);
        new Show()
                .from(8)
                .timestampsFrom(1004)
                .size(160, 90)
                .sound("aac", 44_100)
                .film(2)
                .storeIn(archive, STREAM, START);
        new Show().from(10).fragmentedMp4().film(4).storeIn(archive, STREAM, START);
        new Show().from(14).film(2).storeIn(archive, STREAM, START);
        assertThat(outline(0, 16)).isEqualTo("0 2 | 4 | 6 | 8 | map 10 12 | map 14 end");
        assertThat(text(10, 12))
                .containsPattern("MAP:URI=\"(.*)\",BYTERANGE=\"(\\d+)@0\"\n.*\n.*\n#EXT-X-BYTERANGE:\\d+@\\2\n\\1\n");
    }

    @Test
    void endsOnlyOnceTheRangeIsComplete() throws IOException {
        clock.set(START.plusSeconds(3));
        store(0, SegmentType.FULL);
        assertThat(outline(0, 4)).isEqualTo("0");
        store(2, SegmentType.FULL);
        assertThat(outline(0, 4)).isEqualTo("0 2 end");
        assertThat(outline(0, 8)).isEqualTo("0 2");
        clock.set(START.plusSeconds(600));
        assertThat(outline(0, 8)).isEqualTo("0 2 end");
    }

    @Test
    void aLivePlaylistKeepsItsPlacesThroughBackfillAndTombstones() throws IOException {
        Segment first = store(0, SegmentType.FULL);
        store(4, SegmentType.FULL);
        assertThat(outline(0, null)).isEqualTo("0 | 4");
        store(2, SegmentType.FULL);
        store(6, SegmentType.FULL);
        Files.createFile(archive.file(first).resolveSibling(Segment.tombstoneName(first.fileName())));
        assertThat(outline(0, null)).isEqualTo("0 gap | 4 6");
        assertThat(text(0, null)).doesNotContain(first.fileName());
        assertThat(outline(0, 8)).isEqualTo("2 4 6 end");
    }

    @Test
    void aLivePlaylistWaitsBrieflyForASegmentThatIsBeingRetried() throws IOException {
        clock.set(START.plusSeconds(6));
        store(0, SegmentType.FULL);
        store(4, SegmentType.FULL);
        assertThat(outline(0, null)).isEqualTo("0");
        store(2, SegmentType.FULL);
        store(8, SegmentType.FULL);
        assertThat(outline(0, null)).isEqualTo("0 2 4");
        clock.set(START.plusSeconds(30));
        assertThat(outline(0, null)).isEqualTo("0 2 4 | 8");
    }

    @Test
    void hoursJoinWithoutRepeatsAndShowLaterChanges() throws IOException {
        for (int second : List.of(1, 3, 5, 3603, 7202, 7204)) {
            store(second, SegmentType.FULL);
        }
        clock.set(START.plusSeconds(20_000));
        assertThat(outline(0, 11_000)).isEqualTo("1 3 5 | 3603 | 7202 7204 end");
        store(7, SegmentType.FULL);
        assertThat(outline(3, 11_000)).isEqualTo("3 5 7 | 3603 | 7202 7204 end");
    }

    @Test
    void anOpenRangeMayNotPassTwelveHours() throws IOException {
        store(0, SegmentType.FULL);
        store(13 * 3600, SegmentType.FULL);
        assertThatThrownBy(() -> text(0, null))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("end is missing");
        assertThat(outline(0, 14 * 3600)).startsWith("0 | 46800");
    }

    @Test
    void theMasterListsQualitiesWithVideoInRangeSourceFirst() throws IOException {
        Reel reel = new Show().film(2);
        reel.storeIn(archive, STREAM, START);
        reel.storeIn(archive, new StreamId("show", "180p"), START);
        reel.storeIn(archive, new StreamId("show", "later"), START.plusSeconds(60));
        assertThat(playlists
                        .master("show", new Window(START, START.plusSeconds(2)))
                        .lines())
                .satisfiesExactly(
                        line -> assertThat(line).isEqualTo("#EXTM3U"),
                        line -> assertThat(line)
                                .isEqualTo("#EXT-X-STREAM-INF:BANDWIDTH=" + reel.file(0).length * 4
                                        + ",RESOLUTION=320x180"),
                        line -> assertThat(line)
                                .isEqualTo(
                                        "/playlist/show/source.m3u8?start=2026-01-01T11:59:56Z&end=2026-01-01T11:59:58Z"),
                        line -> assertThat(line).startsWith("#EXT-X-STREAM-INF"),
                        line -> assertThat(line).startsWith("/playlist/show/180p.m3u8?"));
    }

    private Segment store(int second, SegmentType type) throws IOException {
        return archive.store(
                STREAM, START.plusSeconds(second), Duration.ofSeconds(2), type, new byte[] {(byte) second});
    }

    private String text(int from, Integer to) throws IOException {
        clock.set(clock.instant().plusSeconds(1));
        return new String(
                playlists.media(STREAM, new Window(START.plusSeconds(from), to == null ? null : START.plusSeconds(to))),
                UTF_8);
    }

    /** Each segment as its second, with '|' for a discontinuity. */
    private String outline(int from, Integer to) throws IOException {
        return text(from, to)
                .lines()
                .map(line -> line.split(":", 2))
                .flatMap(tag -> switch (tag[0]) {
                    case "#EXT-X-PROGRAM-DATE-TIME" ->
                        Stream.of(Long.toString(
                                Duration.between(START, Instant.parse(tag[1])).toSeconds()));
                    case "#EXT-X-DISCONTINUITY" -> Stream.of("|");
                    case "#EXT-X-MAP" -> Stream.of("map");
                    case "#EXT-X-GAP" -> Stream.of("gap");
                    case "#EXT-X-ENDLIST" -> Stream.of("end");
                    default -> Stream.empty();
                })
                .collect(joining(" "));
    }
}
