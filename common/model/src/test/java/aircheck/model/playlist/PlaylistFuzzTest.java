package aircheck.model.playlist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PlaylistFuzzTest {
    private static final URI BASE = URI.create("http://host.test/live/index.m3u8?token=1");
    private static final Pattern BLANK = Pattern.compile("<(.)>");
    private static final List<String> MEDIA_LINES = lines("""
            #EXTINF:<d>,<t>|<u>
            #EXTINF:2,|#EXT-X-BYTERANGE:<n>|a.ts
            #EXTINF:2,|#EXT-X-BYTERANGE:<n>@<n>|a.ts
            #EXT-X-MEDIA-SEQUENCE:<n>
            #EXT-X-SKIP:SKIPPED-SEGMENTS=<n>
            #EXT-X-PROGRAM-DATE-TIME:<w>
            #EXT-X-KEY:METHOD=AES-128,URI="<u>",IV=0x<n>
            #EXT-X-KEY:METHOD=<t>
            #EXT-X-MAP:URI="<u>",BYTERANGE="<n>@<n>"
            #EXT-X-DATERANGE:ID="<t>",START-DATE="<w>",DURATION=<d>,SCTE35-OUT=1
            #EXT-X-DATERANGE:ID="<t>",START-DATE="<w>",END-DATE="<w>",SCTE35-IN=1
            #EXT-X-DATERANGE:CLASS="twitch-stream-source",START-DATE="<w>",X-TV-TWITCH-STREAM-SOURCE="<t>"
            #EXT-X-CUE-OUT-CONT:<d>/<d>
            #EXT-X-CUE-IN
            #EXT-X-DISCONTINUITY|#EXT-X-GAP
            #EXT-X-ENDLIST""");
    private static final List<String> MASTER_LINES = lines("""
            #EXT-X-STREAM-INF:BANDWIDTH=<n>,RESOLUTION=<n>x<n>,CODECS="<t>",AUDIO="<t>",VIDEO="<t>"|<u>
            #EXT-X-STREAM-INF:<t>
            #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="<t>",DEFAULT=YES,URI="<u>"
            #EXT-X-MEDIA:TYPE=VIDEO,GROUP-ID="<t>",NAME="<t>"
            <u>""");

    @Property(seed = "71", tries = 10_000)
    void anyMixOfTagsValuesAndDamageIsReadOrRefusedByName(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> forms = random.nextInt(4) == 0 ? MASTER_LINES : MEDIA_LINES;
        StringBuilder text = new StringBuilder("#EXTM3U\n");
        for (int i = random.nextInt(10); i >= 0; i--) {
            String line = BLANK.matcher(forms.get(random.nextInt(forms.size())))
                    .replaceAll(blank -> value(blank.group(1), random));
            text.append((line + "\n").repeat(random.nextInt(8) == 0 ? 12 : 1));
        }
        byte[] bytes = text.toString().getBytes(UTF_8);
        for (int i = random.nextInt(6) - 3; i >= 0; i--) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        readOrRefuse(bytes, BASE);
    }

    /** The timeout only keeps a hang from holding up the build: work that grows with the square takes minutes here. */
    @ParameterizedTest
    @MethodSource
    @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aPlaylistThatMultipliesWorkIsReadOrRefusedByName(String body) {
        readOrRefuse(("#EXTM3U\n" + body).getBytes(UTF_8), BASE);
    }

    static Stream<Named<String>> aPlaylistThatMultipliesWorkIsReadOrRefusedByName() {
        String variants = "#EXT-X-STREAM-INF:AUDIO=a\nv\n";
        String group = "#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID=a,URI=a";
        String wide = ",X=1".repeat(200_000) + "\n";
        return Stream.of(
                Named.of("a long group with many variants", group + wide + variants.repeat(1500)),
                Named.of(
                        "a long group with many rivals",
                        group + ",DEFAULT=YES" + wide + (group + ",DEFAULT=YES\n").repeat(5000) + variants),
                Named.of(
                        "long codecs with many variants",
                        group + "\n#EXT-X-STREAM-INF:AUDIO=a,BANDWIDTH=9,CODECS=mp4a.40avc" + "x".repeat(1 << 20)
                                + "\nv\n" + variants.repeat(100_000)),
                Named.of("a path that folds up", "#EXTINF:1\n" + "a/".repeat(500_000) + "../".repeat(500_000)),
                Named.of(
                        "many ad breaks over many segments",
                        "#EXT-X-DATERANGE:START-DATE=2026-01-01,SCTE35-OUT=1\n".repeat(5000)
                                + "#EXT-X-PROGRAM-DATE-TIME:2026-01-01\n" + "#EXTINF:1\na\n".repeat(190_000)));
    }

    @Test
    void aLongAddressOfItsOwnIsNotRepeatedWithoutBound() {
        URI base = BASE.resolve("x".repeat(60_000) + "/");
        assertThat(readOrRefuse(("#EXTM3U\n" + "#EXTINF:1\na\n".repeat(1000)).getBytes(UTF_8), base))
                .contains("addresses");
    }

    /** Returns the reason for a refusal. What is read must be fit to make requests from. */
    private static String readOrRefuse(byte[] bytes, URI base) {
        try {
            Playlist playlist = Playlist.parse(bytes, base);
            if (playlist instanceof MasterPlaylist master) {
                assertThat(master.choose("source").address().getHost()).isNotEmpty();
            } else if (playlist instanceof MediaPlaylist media) {
                assertThat(media.dates().size()).isIn(0, media.entries().size());
                assertThat(media.entries())
                        .allMatch(entry -> entry.sequence() >= 0 && isSound(entry.media()) && isSound(entry.init()));
            }
            return "";
        } catch (UnrecordableException refusal) {
            assertThat(refusal.getMessage()).matches("\\P{Cc}{10,400}");
            return refusal.getMessage();
        }
    }

    private static boolean isSound(Resource resource) {
        Resource.ByteRange range = resource == null ? null : resource.range();
        return range == null || (range.offset() >= 0 && range.offset() + range.length() > range.offset());
    }

    private static String value(String kind, Random random) {
        String choices = switch (kind) {
            case "n" -> "0 1 1 188 188 99999 999999999999999999 999999999999999999 -1";
            case "d" -> "0 2 2 2.002 .5 3600 999999999 1e-99 NaN";
            case "w" -> "2026-01-01T12:00:00Z 0000-01-01 9999-12-31T23:59:59-18:00 2026-02-30 soon";
            case "u" -> "a.ts a.ts ?a ../../a //[::1]:9/a //:0 http://a:99999 mailto:a % #a //a@b@c/";
            default -> "a a live NONE avc1,mp4a.40.2 Amazon \" =";
        };
        String[] each = choices.split(" ", -1);
        return each[random.nextInt(each.length)];
    }

    private static List<String> lines(String forms) {
        return forms.lines().map(form -> form.replace('|', '\n')).toList();
    }
}
