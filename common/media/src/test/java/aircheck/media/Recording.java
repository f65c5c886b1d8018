package aircheck.media;

import aircheck.archive.Archive;
import aircheck.archive.SegmentIndex;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import aircheck.media.encode.EncoderPool;
import aircheck.media.footage.Footage;
import aircheck.media.footage.Warning;
import aircheck.media.output.Container;
import aircheck.media.plan.CutType;
import aircheck.model.ContentHash;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.Times;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** An archive that holds the numbered show, which began ten seconds before an hour. */
final class Recording {
    static final Instant START = Instant.parse("2026-01-01T11:59:50Z");
    static final StreamId STREAM = new StreamId("show", "source");

    final Archive archive;
    final List<Segment> segments = new ArrayList<>();
    List<Warning> warnings = List.of();
    private final Path folder;

    Recording(Path folder) {
        this.folder = folder;
        archive = new Archive(folder.resolve("archive"));
    }

    Recording add(Show show, double seconds) throws IOException {
        segments.addAll(show.film(seconds).storeIn(archive, STREAM, START));
        return this;
    }

    void drop(int index) throws IOException {
        Files.delete(archive.file(segments.get(index)));
    }

    void replace(int index, SegmentType type, UnaryOperator<byte[]> change) throws IOException {
        Segment old = segments.get(index);
        byte[] changed = change.apply(Files.readAllBytes(archive.file(old)));
        drop(index);
        segments.set(index, archive.store(STREAM, old.start(), old.duration(), type, changed));
    }

    SegmentIndex index() {
        return new SegmentIndex(archive, Clock.systemUTC(), 1000);
    }

    Footage plan(String ranges, boolean allowHoles) throws IOException {
        return Footage.of(
                index(),
                STREAM,
                Stream.of(ranges.split(" ", -1)).map(Recording::range).toList(),
                allowHoles);
    }

    Path cut(String ranges) throws IOException {
        return cut(plan(ranges, false), CutType.SMART, Container.TS);
    }

    Path cut(Footage plan, CutType type, Container container) throws IOException {
        Path file = folder.resolve("cut" + container.extension());
        try (Render cut = open(plan, type, container)) {
            cut.writeTo(file);
            warnings = cut.warnings();
        }
        return file;
    }

    Path cut(String ranges, Container container) throws IOException {
        return cut(plan(ranges, false), CutType.SMART, container);
    }

    /** The same, as a client of the restreamer gets it. */
    Path stream(String ranges, CutType type, Container container) throws IOException {
        Path file = folder.resolve("streamed" + container.extension());
        try (Render cut = open(plan(ranges, false), type, container);
                OutputStream out = Files.newOutputStream(file)) {
            cut.writeTo(out);
        }
        return file;
    }

    Render open(Footage plan, CutType type, Container container) {
        return Render.of(
                plan,
                new Render.Options(type, container),
                Workspace.temporary(index(), new EncoderPool(2, List.of()), folder.resolve("work")),
                progress -> {});
    }

    /** Stores files end to end. */
    Recording add(List<Reel.Clip> clips) throws IOException {
        for (Reel.Clip clip : clips) {
            Instant start = segments.isEmpty()
                    ? START
                    : segments.get(segments.size() - 1).end();
            segments.add(archive.store(STREAM, start, clip.duration(), SegmentType.FULL, clip.bytes()));
        }
        return this;
    }

    /** How many frames of a cut have exactly the slices of a frame in the archive. */
    long copiedFrames(Path cut) throws IOException {
        Set<String> source = new HashSet<>();
        for (Segment segment : segments) {
            Media.read(archive.file(segment)).frames().forEach(frame -> source.add(ending(frame)));
        }
        return Media.read(cut).frames().stream()
                .filter(frame -> source.contains(ending(frame)))
                .count();
    }

    private static String ending(Frame frame) {
        int length = frame.data().length();
        return ContentHash.of(frame.data()
                .slice(Math.max(Math.min(8, length), length - 32), length)
                .toArray());
    }

    static TimeRange range(String seconds) {
        String[] ends = seconds.split("-", -1);
        return new TimeRange(at(ends[0]), at(ends[1]));
    }

    static Instant at(String seconds) {
        return START.plus(Times.tryParseSeconds(seconds).orElseThrow());
    }
}
