package aircheck.media.plan;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.media.codec.FrameKind;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import aircheck.media.footage.Gop;
import aircheck.media.footage.Origin;
import aircheck.media.footage.Timestamps;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CopyRuleTest {
    /** Frames are named by their place as they are shown. The result is those that are copied. */
    @ParameterizedTest
    @CsvSource({
        "H264, KEY,            0 1 2 3 4 5,     0-3, false, 0 1 2 3",
        "H264, KEY,            0 3 1 2 6 4 5,   0-6, false, 0 1 2 3 4 5 6",
        "H264, KEY,            0 3 1 2 6 4 5,   0-5, false, 0 1 2 3",
        "H264, KEY,            0 3 1 2 6 4 5,   0-2, false, 0",
        "H264, KEY,            0 2 4 1 3,       0-3, false, 0",
        "H264, KEY,            0 1 2 3,         1-3, false, ''",
        "H264, OPEN_KEY,       2 0 1 5 3 4,     0-4, true,  0 1 2",
        "H264, OPEN_KEY,       2 0 1 5 3 4,     0-5, false, ''",
        "H264, OPEN_KEY,       2 0 1 5 3 4,     0-1, true,  ''",
        "H264, RECOVERY_POINT, 0 1 2,           0-2, true,  0 1 2",
        "H264, RECOVERY_POINT, 0 1 2,           0-2, false, ''",
        "HEVC, OPEN_KEY,       2 0 1 5 3 4,     1-5, false, 2 3 4 5",
        "HEVC, OPEN_KEY,       2 0 1 5 3 4,     3-5, false, ''"
    })
    void onlyFramesThatHaveLostAReferenceAreEncoded(
            VideoCodec codec, FrameKind kind, String stored, String range, boolean afterCopy, String expected) {
        Timestamps wanted = Timestamps.of(LongStream.rangeClosed(range.charAt(0) - '0', range.charAt(2) - '0'));
        Gop gop = new Gop(
                new Origin.Image(null),
                VideoFormat.of(codec, 16, 16),
                kind,
                true,
                Timestamps.of(Stream.of(stored.split(" ", -1)).mapToLong(Long::parseLong)),
                wanted,
                wanted,
                9,
                0,
                0,
                List.of(),
                List.of());

        CopyRule.Copy copy = CopyRule.of(gop, index -> true, afterCopy);

        assertThat(wanted.slice(copy.from(), copy.to()).stream()
                        .mapToObj(Long::toString)
                        .collect(joining(" ")))
                .isEqualTo(expected);
        assertThat(copy.brokenLink()).isEqualTo(codec == VideoCodec.HEVC && !expected.isEmpty());
    }
}
