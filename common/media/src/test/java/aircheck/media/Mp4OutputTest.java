package aircheck.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.media.codec.Bytes;
import aircheck.media.container.Mp4Metadata;
import aircheck.media.encode.EncoderPool;
import aircheck.media.output.Container;
import aircheck.media.plan.CutType;
import aircheck.model.Segment;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Viewing;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An MP4 decodes from its header's parameter sets alone. */
@Execution(ExecutionMode.CONCURRENT)
class Mp4OutputTest {
    private static final String RANGES = "0.5-11.55 1.2-2.75";

    @TempDir
    Path folder;

    /** The encoder restarts twice with other settings, under the same ids. */
    @ParameterizedTest
    @CsvSource({"libx264, avc1, false", "libx264, avc1, true", "libx265, hvc1, false", "libx265, hvc1, true"})
    void everySetIsInTheSampleEntryAndNoneInTheSamples(String encoder, String tag, boolean streamed)
            throws IOException {
        Recording recording = new Recording(folder)
                .add(new Show().codec(encoder), 4)
                .add(
                        new Show()
                                .codec(encoder)
                                .from(4)
                                .bFrames(0)
                                .preset("ultrafast")
                                .timestampsFrom(50),
                        4)
                .add(
                        new Show()
                                .codec(encoder)
                                .from(8)
                                .bFrames(3)
                                .gopSeconds(1)
                                .bitrate("2M")
                                .encodedWith("-refs", "5")
                                .timestampsFrom(7),
                        4);

        Path cut = streamed
                ? recording.stream(RANGES, CutType.SMART, Container.MP4)
                : recording.cut(RANGES, Container.MP4);

        assertThat(Probe.header(cut, "v", "codec_tag_string")).isEqualTo(tag);
        assertThat(Viewing.of(cut).faults(30, RANGES, true)).isEmpty();
        assertThat(setsInSamples(cut, tag)).isEmpty();
        List<String> source = new ArrayList<>();
        for (Segment segment : recording.segments.subList(1, 5)) {
            source.addAll(Viewing.hashes(recording.archive.file(segment)));
        }
        assertThat(Viewing.hashes(cut)).as("all three encodings are copied").containsSequence(source);
    }

    /** The set changes at the second keyframe of a late segment, where no survey looks. */
    @Test
    void footageWithASetThatWasNotForeseenIsEncodedAgainOnlyWhenTheHeaderHasGone() throws IOException {
        Recording recording = new Recording(folder).add(new Show().mute(), 10);
        byte[] first = new Show().mute().from(10).timestampsFrom(1010).film(2).file(0);
        byte[] second = new Show()
                .mute()
                .from(12)
                .bFrames(0)
                .preset("ultrafast")
                .timestampsFrom(1012)
                .film(2)
                .file(0);
        recording.add(List.of(new Reel.Clip(
                Bytes.concat(List.of(Bytes.of(first), Bytes.of(second))).toArray(), Duration.ofSeconds(4))));
        List<String> unforeseen = Viewing.hashes(Files.write(folder.resolve("second.ts"), second));

        Path streamed = recording.stream("0-14", CutType.SMART, Container.MP4);

        assertThat(Viewing.of(streamed).faults(30, "0-14", false)).isEmpty();
        assertThat(setsInSamples(streamed, "avc1")).isEmpty();
        assertThat(Viewing.hashes(streamed)).doesNotContainAnyElementsOf(unforeseen);
        assertThat(Viewing.hashes(recording.cut("0-14", Container.MP4))).containsSequence(unforeseen);
    }

    @Test
    void aFileHasItsTitleAndChaptersAndItsIndexInFrontHoweverLongThatGets() throws IOException {
        Recording recording = new Recording(folder).add(new Show(), 6);
        Mp4Metadata metadata = Mp4Metadata.of(
                "Zoë's song",
                "At 0:01 it begins\n0:00 Intro\n 0:02 - The sóng \n0:04 " + "é".repeat(200) + "\n1:00:00 Too late\n"
                        + "0:05 Again and again, and again\n".repeat(240));
        Path file = folder.resolve("job.mp4");
        try (Render render = Render.of(
                recording.plan("0.5-5.9", false),
                new Render.Options(CutType.SMART, Container.MP4, Render.Options.USUAL_CHUNK, metadata),
                Workspace.temporary(recording.index(), new EncoderPool(1, List.of()), folder.resolve("work")),
                progress -> {})) {
            render.writeTo(file);
        }

        JsonNode read = Probe.json(file, "-show_format", "-show_chapters");
        assertThat(read.at("/format/tags/title").asText()).isEqualTo("Zoë's song");
        assertThat(read.path("chapters")
                        .valueStream()
                        .map(chapter -> chapter.path("start_time").asText().substring(0, 1)
                                + chapter.at("/tags/title").asText())
                        .toList())
                .hasSize(243)
                .startsWith("0Intro", "2The sóng", "4" + "é".repeat(127));
        String content = Files.readString(file, ISO_8859_1);
        assertThat(content.indexOf("moov")).isLessThan(content.indexOf("mdat"));
        assertThat(Viewing.of(file).faults(30, "0.5-5.9", true)).isEmpty();
    }

    /** By ffprobe's account of where the samples are. */
    private static List<Integer> setsInSamples(Path file, String tag) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
        List<Integer> types = new ArrayList<>();
        for (JsonNode packet : Probe.show(file, "packets", "v")) {
            int start = packet.path("pos").asInt();
            for (int at = start; at < start + packet.path("size").asInt(); at += 4 + bytes.getInt(at)) {
                types.add(tag.equals("avc1") ? bytes.get(at + 4) & 0x1F : (bytes.get(at + 4) >> 1) & 0x3F);
            }
        }
        assertThat(types).isNotEmpty();
        return types.stream()
                .filter((tag.equals("avc1") ? Set.of(7, 8) : Set.of(32, 33, 34))::contains)
                .toList();
    }
}
