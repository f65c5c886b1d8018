package aircheck.media;

import aircheck.archive.Archive;
import aircheck.archive.Png;
import aircheck.archive.SegmentIndex;
import aircheck.media.container.Mp4Metadata;
import aircheck.media.encode.EncoderPool;
import aircheck.media.input.Inputs;
import aircheck.media.output.Container;
import aircheck.media.plan.CutType;
import aircheck.media.plan.Plan;
import aircheck.media.process.ProgressMonitor;
import aircheck.model.JsonInput;
import aircheck.model.Problems;
import aircheck.model.Segment;
import aircheck.model.StreamId;
import aircheck.model.Times;
import aircheck.model.edit.Edit;
import aircheck.model.edit.EditReader;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Tool;
import com.fasterxml.jackson.databind.JsonNode;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Renders edits of an archive that holds the numbered show. In an edit, single quotes are double ones and {@code @3.5} is that second of the show. */
final class Desk {
    static final Instant START = Instant.parse("2026-01-01T11:59:50Z");

    final Archive archive;
    final Path folder;
    EncoderPool pool = new EncoderPool(2, List.of());
    Duration chunk = Duration.ofSeconds(2);
    Inputs inputs;
    Plan plan;
    final List<String> log = new CopyOnWriteArrayList<>();

    Desk(Path folder) {
        this.folder = folder;
        archive = new Archive(folder.resolve("archive"));
        inputs = Inputs.anywhere(folder, Optional.empty());
    }

    List<Segment> store(String channel, Reel reel) throws IOException {
        return reel.storeIn(archive, new StreamId(channel, "source"), START);
    }

    /** A part from the channel {@code show}, with more keys if there are any. */
    static String clip(double start, double end, String more) {
        return "{'type': 'clip', 'channel': 'show', 'start': @" + start + ", 'end': @" + end
                + (more.isEmpty() ? "" : ", " + more) + "}";
    }

    static JsonNode json(String edit) {
        String timed = Pattern.compile("@([\\d.]+)")
                .matcher(edit)
                .replaceAll(at ->
                        "'" + START.plus(Times.tryParseSeconds(at.group(1)).orElseThrow()) + "'");
        return JsonInput.parse("edit", timed.replace('\'', '"'));
    }

    Render open(JsonNode json, Container container, Path work) {
        Problems problems = new Problems();
        Edit edit = new EditReader("", problems).read(EditReader.asObject("edit", json));
        problems.throwIfAny();
        return new Render(
                edit,
                new Render.Options(CutType.SMART, container, chunk, Mp4Metadata.NONE),
                new Workspace(
                        new SegmentIndex(archive, Clock.systemUTC(), 1000),
                        inputs,
                        pool,
                        work,
                        true,
                        log::add,
                        new ProgressMonitor()),
                progress -> {});
    }

    Path render(String edit) throws IOException {
        return render(json(edit), Container.TS);
    }

    Path render(JsonNode edit, Container container) throws IOException {
        Path work = Files.createTempDirectory(folder, "work");
        try (Render render = open(edit, container, work)) {
            plan = render.plan();
            render.writeTo(work.resolve("video" + container.extension()));
        }
        return work.resolve("video" + container.extension());
    }

    /** A PNG of one colour. */
    Path image(String name, int width, int height, int argb) throws IOException {
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
        IntStream.range(0, width * height).forEach(i -> image.setRGB(i % width, i / width, argb));
        return Files.write(folder.resolve(name), Png.of(image));
    }

    /** For each frame, the mean red, green and blue of a box, which is ffmpeg's {@code W:H:X:Y}. */
    static List<int[]> colours(Path video, String box) throws IOException {
        byte[] pixels = Tool.ffmpeg(List.of(
                        "-i",
                        video.toString(),
                        "-vf",
                        "format=rgb24,crop=" + box + ",scale=1:1:flags=area",
                        "-fps_mode",
                        "passthrough",
                        "-f",
                        "rawvideo",
                        "-"))
                .output();
        return IntStream.range(0, pixels.length / 3)
                .mapToObj(i -> new int[] {pixels[3 * i] & 0xFF, pixels[3 * i + 1] & 0xFF, pixels[3 * i + 2] & 0xFF})
                .toList();
    }

    /** The left channel at 48 kHz, from -1 to 1. */
    static double[] samples(Path video) throws IOException {
        ShortBuffer samples = ByteBuffer.wrap(Tool.ffmpeg(List.of(
                                "-i", video.toString(), "-af", "pan=mono|c0=c0", "-ar", "48000", "-f", "s16be", "-"))
                        .output())
                .asShortBuffer();
        return IntStream.range(0, samples.limit())
                .mapToDouble(i -> samples.get(i) / 32768.0)
                .toArray();
    }

    /** The amplitude of one pitch in the 50 ms round a time. */
    static double level(double[] samples, double hertz, double second) {
        int from = (int) (second * 48_000) - 1200;
        double sine = IntStream.range(from, from + 2400)
                .mapToDouble(i -> samples[i] * Math.sin(2 * Math.PI * hertz * i / 48_000))
                .sum();
        double cosine = IntStream.range(from, from + 2400)
                .mapToDouble(i -> samples[i] * Math.cos(2 * Math.PI * hertz * i / 48_000))
                .sum();
        return Math.hypot(sine, cosine) / 1200;
    }
}
