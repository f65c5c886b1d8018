package aircheck.downloader.playlist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.tracking.SegmentTracker;
import aircheck.model.playlist.Cue;
import aircheck.model.playlist.Entry;
import aircheck.model.playlist.MasterPlaylist;
import aircheck.model.playlist.MediaPlaylist;
import aircheck.model.playlist.Playlist;
import aircheck.model.playlist.Resource;
import aircheck.model.playlist.UnrecordableException;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlaylistTest {
    private static final URI BASE = URI.create("http://host.test/live/index.m3u8?token=1");
    private static final String RICH = """
            #EXTM3U
            #EXT-X-MEDIA-SEQUENCE:7
            #EXT-X-KEY:METHOD=AES-128,URI="key"
            #EXT-X-MAP:URI="all.mp4",BYTERANGE="10@0"
            #EXT-X-DATERANGE:ID="stitched-ad-1",START-DATE="2026-01-01T12:00:02Z",DURATION=2.0
            #EXT-X-PROGRAM-DATE-TIME:2026-01-01T13:00:00+01:00
            #EXT-X-CUE-OUT-CONT:4/30
            #EXTINF:2.002,live
            #EXT-X-BYTERANGE:100@10
            all.mp4
            #EXT-X-DISCONTINUITY
            #EXTINF:2,
            #EXT-X-BYTERANGE:50
            all.mp4
            #EXT-X-ENDLIST
            """;
    private static final String MASTER = """
            #EXTM3U
            #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="aac",NAME="French",URI="fr.m3u8"
            #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="aac",NAME="English", DEFAULT=YES,URI="en.m3u8"
            #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="dolby",NAME="English",URI="ac3.m3u8"
            #EXT-X-STREAM-INF:BANDWIDTH=9,RESOLUTION=1920x1080,CODECS="avc1.1,ac-3",AUDIO="dolby"
            dolby.m3u8
            #EXT-X-STREAM-INF:BANDWIDTH=8,RESOLUTION=1920x1080,CODECS="avc1.1,mp4a.40.2",AUDIO="aac"
            large.m3u8
            #EXT-X-STREAM-INF:BANDWIDTH=2,RESOLUTION=640x360
            small.m3u8
            """;

    @Test
    void readsRangesKeysMapsAndDates() throws IOException {
        MediaPlaylist playlist = media(RICH);
        Entry second = playlist.entries().get(1);
        assertThat(playlist.ended()).isTrue();
        assertThat(playlist.dates())
                .containsExactly(Instant.parse("2026-01-01T12:00:00Z"), Instant.parse("2026-01-01T12:00:02.002Z"));
        assertThat(second.media())
                .isEqualTo(new Resource(
                        BASE.resolve("all.mp4"),
                        new Resource.ByteRange(110, 50),
                        new Resource.Encryption(BASE.resolve("key"), BigInteger.valueOf(8))));
        assertThat(second.init().range()).isEqualTo(new Resource.ByteRange(0, 10));
        assertThat(playlist.entries()).map(Entry::ad).containsExactly(false, true);
        assertThat(playlist.entries().get(0).cue()).isEqualTo(new Cue.Out(Duration.ofSeconds(26)));
    }

    @Property(seed = "31", tries = 100)
    void lineEndsByteOrderMarksSpacesAndCommentsChangeNothing(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        String end = List.of("\n", "\r\n", "\r").get(random.nextInt(3));
        String dressed = RICH.lines()
                .map(line -> " ".repeat(random.nextInt(2))
                        + line
                        + "\t".repeat(random.nextInt(2))
                        + (random.nextBoolean() ? "" : end + "# note" + end))
                .collect(joining(end));
        byte[] bytes = ("\uFEFF" + dressed)
                .getBytes(List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)
                        .get(random.nextInt(3)));
        assertThat(Playlist.parse(bytes, BASE)).isEqualTo(media(RICH));
    }

    @Property(seed = "32", tries = 3000)
    void damagedPlaylistsAreReadOrRefusedButNeverCrash(@ForAll long seed) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder(random.nextBoolean() ? RICH : MASTER);
        List<String> splinters = List.of(
                "",
                "\n",
                "\"",
                ",",
                ":",
                "=",
                "@",
                "-1",
                "99999999999999999999",
                "%",
                "//",
                "[",
                "\0",
                "é",
                "NaN",
                "?",
                "#");
        for (int i = random.nextInt(6); i >= 0; i--) {
            int at = random.nextInt(text.length());
            text.replace(at, at + random.nextInt(4), splinters.get(random.nextInt(splinters.size())));
        }
        Throwable thrown = catchThrowable(() -> {
            if (Playlist.parse(text.toString().getBytes(UTF_8), BASE) instanceof MediaPlaylist playlist) {
                new SegmentTracker(null)
                        .read(playlist, Instant.EPOCH)
                        .forEach(slot -> HlsClient.request(slot.entry().media().address())
                                .build());
            }
        });
        assertThat(thrown)
                .satisfiesAnyOf(
                        none -> assertThat(none).isNull(),
                        refusal -> assertThat(refusal).isInstanceOf(UnrecordableException.class));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a b.ts            | http://host.test/live/a%20b.ts
            ../x/1.ts?p=^     | http://host.test/x/1.ts?p=%5E
            ?part=2           | http://host.test/live/index.m3u8?part=2
            //cdn.test/é.ts   | http://cdn.test/%C3%A9.ts
            http://[::1]/1.ts | http://[::1]/1.ts
            """)
    void resolvesAddressesAsABrowserDoes(String reference, URI expected) throws IOException {
        assertThat(media("#EXTM3U\n#EXTINF:2\n" + reference)
                        .entries()
                        .get(0)
                        .media()
                        .address())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            '#EXT-X-KEY:METHOD=SAMPLE-AES,URI="skd://a",KEYFORMAT="com.apple.streamingkeydelivery"' | a.ts | DRM (SAMPLE-AES, com.apple.streamingkeydelivery)
            '#EXT-X-KEY:METHOD=AES-128,URI="data:,a",KEYFORMAT="com.widevine"' | a.ts | DRM (AES-128, com.widevine)
            '#EXT-X-MEDIA-SEQUENCE:soon' | a.ts | line 2
            '#EXT-X-I-FRAMES-ONLY' | a.ts | keyframes alone
            '#EXT-X-VERSION:3' | file:///etc/passwd | not http
            """)
    void refusesByName(String tag, String address, String reason) {
        assertThatThrownBy(() -> media("#EXTM3U\n" + tag + "\n#EXTINF:2\n" + address))
                .isInstanceOf(UnrecordableException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void choosesTheLargestVariantWhoseSoundCanBeJoined() throws IOException {
        MasterPlaylist master = (MasterPlaylist) Playlist.parse(MASTER.getBytes(UTF_8), BASE);
        assertThat(master.choose("source").address()).hasPath("/live/large.m3u8");
        assertThat(master.choose("source").sound()).hasPath("/live/en.m3u8");
        assertThat(master.choose("360p").sound()).isNull();
        assertThatThrownBy(() -> master.choose("720p"))
                .hasMessage("quality '720p' is not offered; there are source, 1080p, 360p");
    }

    @Test
    void whenEveryVariantIsMarkedAsSourceTheLargestIs() throws IOException {
        String marked = MASTER.replace("BANDWIDTH", "IVS-VARIANT-SOURCE=\"source\",BANDWIDTH")
                + "#EXT-X-STREAM-INF:IVS-VARIANT-SOURCE=\"source\",BANDWIDTH=99,CODECS=\"mp4a.40.2\"\nsound.m3u8";
        assertThat(((MasterPlaylist) Playlist.parse(marked.getBytes(UTF_8), BASE))
                        .choose("source")
                        .address())
                .hasPath("/live/large.m3u8");
    }

    private static MediaPlaylist media(String text) throws IOException {
        return (MediaPlaylist) Playlist.parse(text.getBytes(UTF_8), BASE);
    }
}
