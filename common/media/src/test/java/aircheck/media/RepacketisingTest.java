package aircheck.media;

import static org.assertj.core.api.Assertions.assertThat;

import aircheck.media.codec.AccessUnit;
import aircheck.media.container.Media;
import aircheck.media.output.Container;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Viewing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a stream is put into packets makes no difference to what is read from it, or cut from it. */
class RepacketisingTest {
    private static final Map<Integer, Reel> FILMED = new ConcurrentHashMap<>();
    private static final List<Supplier<Show>> SHOWS = List.of(
            () -> new Show()
                    .bFrames(3)
                    .gopSeconds(1)
                    .encodedWith("-slices", "3")
                    .timestampsFrom(95_441),
            () -> new Show().bFrames(0).rate("25"),
            () -> new Show().codec("libx265").openGop().bFrames(3).gopSeconds(1),
            () -> new Show().codec("mpeg2video").gopSeconds(0.5).encodedWith("-sc_threshold", "1000000000"));

    @Property(seed = "31", tries = 600)
    void theSameFramesAreRead(@ForAll long seed) throws IOException {
        byte[] segment = filmed(Math.floorMod(seed, SHOWS.size())).file(Math.floorMod(seed >> 8, 2));

        Media read = Media.parse(new Repacketiser(seed).rewrite(segment));

        assertThat(describe(read)).isEqualTo(describe(Media.parse(segment)));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void theSameCutIsMade(int show, @TempDir Path folder) throws IOException {
        List<Reel.Clip> clips = filmed(show).clips();
        Path expected = new Recording(Files.createDirectory(folder.resolve("plain")))
                .add(clips)
                .cut("0.4-3.55", Container.MP4);
        assertThat(Viewing.of(expected).faults(30, "0.4-3.55", true)).isEmpty();

        for (int seed = 1; seed <= 5; seed++) {
            Repacketiser muxer = new Repacketiser(7919L * seed * seed + show);
            List<Reel.Clip> rewritten = new ArrayList<>();
            for (Reel.Clip clip : clips) {
                rewritten.add(new Reel.Clip(muxer.rewrite(clip.bytes()), clip.duration()));
            }
            assertThat(new Recording(Files.createDirectory(folder.resolve("seed" + seed)))
                            .add(rewritten)
                            .cut("0.4-3.55", Container.MP4))
                    .hasSameBinaryContentAs(expected);
        }
    }

    private static List<String> describe(Media media) {
        Stream<String> video = media.frames().stream()
                .map(frame ->
                        (frame.pts() & 0x1_FFFF_FFFFL) + " " + (frame.dts() & 0x1_FFFF_FFFFL) + " " + frame.kind() + " "
                                + (frame.codec().hasNalUnits()
                                        ? AccessUnit.split(frame.codec(), frame.data()).stream()
                                                .filter(unit -> !unit.isDelimiter())
                                                .map(unit -> unit.bytes().hashCode())
                                                .toList()
                                        : frame.data().hashCode()));
        return Stream.concat(
                        video,
                        media.audio().stream()
                                .map(frame -> (frame.pts() & 0x1_FFFF_FFFFL) + " "
                                        + frame.data().hashCode()))
                .toList();
    }

    private static Reel filmed(int index) throws IOException {
        if (!FILMED.containsKey(index)) {
            FILMED.put(
                    index, SHOWS.get(index).get().size(160, 90).bitrate("100k").film(4));
        }
        return FILMED.get(index);
    }
}
