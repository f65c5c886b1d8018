package aircheck.media;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.media.codec.Bytes;
import aircheck.media.process.Arguments;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Tool;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** What ffprobe and ffmpeg make of a file. */
final class Probe {
    private Probe() {}

    /** @param what {@code streams}, {@code frames}, {@code packets} or {@code chapters} */
    static List<JsonNode> show(Path file, String what, String streams) throws IOException {
        return json(file, "-select_streams", streams, "-show_" + what)
                .path(what)
                .valueStream()
                .toList();
    }

    static JsonNode json(Path file, String... options) throws IOException {
        return new ObjectMapper()
                .readTree(Tool.run(Arguments.join(
                                Arguments.of("ffprobe -v quiet -of json"), List.of(options), List.of(file.toString())))
                        .output());
    }

    /** Some fields of the first stream of a kind, with spaces between them. */
    static String header(Path file, String streams, String fields) throws IOException {
        return values(show(file, "streams", streams).get(0), fields);
    }

    /** The same, for each different kind of frame of the video. */
    static Set<String> frames(Path file, String fields) throws IOException {
        return show(file, "frames", "v").stream()
                .map(frame -> values(frame, fields))
                .collect(toSet());
    }

    /** Runs ffmpeg with words that have no spaces in them. */
    static Tool ffmpeg(String words) throws IOException {
        return Tool.ffmpeg(Arguments.of(words));
    }

    /** The mean red, green and blue of the middle of a frame, by a matrix. */
    static int[] colour(Path file, int frame, String matrix) throws IOException {
        byte[] rgb = ffmpeg("-i " + file + " -vf trim=start_frame=" + frame + ",crop=32:32,scale=in_color_matrix="
                        + matrix + ":flags=accurate_rnd+full_chroma_int,format=rgb24 -frames:v 1 -f rawvideo -")
                .output();
        return new int[] {rgb[0] & 0xFF, rgb[1] & 0xFF, rgb[2] & 0xFF};
    }

    static void assertNear(int[] colour, int red, int green, int blue) {
        assertThat(Math.max(
                        Math.abs(colour[0] - red), Math.max(Math.abs(colour[1] - green), Math.abs(colour[2] - blue))))
                .as(Arrays.toString(colour))
                .isLessThanOrEqualTo(6);
    }

    /** Encodes something else than the numbered show into segments of 2 s. */
    static List<Reel.Clip> segments(Path folder, String words) throws IOException {
        Path own = Files.createTempDirectory(folder, "hls");
        ffmpeg(words + " -f hls -hls_time 2 -hls_list_size 0 " + own.resolve("s.m3u8"));
        return listed(own.resolve("s.m3u8"));
    }

    /** The segments of a playlist, as the archive holds them. */
    static List<Reel.Clip> listed(Path playlist) throws IOException {
        List<Reel.Clip> clips = new ArrayList<>();
        Path init = playlist.resolveSibling("init.mp4");
        Bytes header = Files.exists(init) ? Bytes.of(Files.readAllBytes(init)) : Bytes.EMPTY;
        for (MatchResult entry : Pattern.compile("#EXTINF:([\\d.]+),.*\\n(\\S+)")
                .matcher(Files.readString(playlist))
                .results()
                .toList()) {
            clips.add(new Reel.Clip(
                    Bytes.concat(List.of(header, Bytes.of(Files.readAllBytes(playlist.resolveSibling(entry.group(2))))))
                            .toArray(),
                    Duration.ofMillis(Math.round(1000 * Double.parseDouble(entry.group(1))))));
        }
        return clips;
    }

    private static String values(JsonNode node, String fields) {
        return Arguments.of(fields).stream()
                .map(field -> node.path(field).asText("-"))
                .collect(joining(" "));
    }
}
