package aircheck.media.encode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparingLong;

import aircheck.archive.Archive;
import aircheck.archive.DurableFiles;
import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.ColorFormat;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.Sei;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.Frame;
import aircheck.media.container.Ivf;
import aircheck.media.container.Media;
import aircheck.media.container.TrackFile;
import aircheck.media.container.TsWriter;
import aircheck.media.footage.Passage;
import aircheck.media.footage.VideoFile;
import aircheck.media.plan.Chunk;
import aircheck.media.plan.ColorLut;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Encodes chunks here.
 *
 * @param folder has their images, and is the one that ffmpeg runs in
 */
public record ChunkEncoder(Encoder encoder, Archive archive, Path folder, Ffmpeg ffmpeg) {
    /** Two edges run side by side, and more threads than cores only cost memory and time. */
    private static final int EDGE_THREADS = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);

    /** The frames of a result, in decoding order. It takes over the array. */
    public static List<Frame> read(Chunk chunk, byte[] encoded) throws DamagedMediaException {
        if (encoded.length == 0) {
            return List.of();
        }
        return chunk.format().codec() == VideoCodec.VP9
                ? Ivf.read(encoded)
                : Media.parse(encoded).frames();
    }

    /** The same, which throws unless they are as many as were asked for. */
    public static List<Frame> readWhole(Chunk chunk, byte[] encoded) throws DamagedMediaException {
        List<Frame> frames = read(chunk, encoded);
        if (frames.size() != chunk.frames()) {
            throw new DamagedMediaException("a chunk has " + frames.size() + " frames in place of " + chunk.frames()
                    + "; its footage may be damaged");
        }
        return frames;
    }

    /** The result may lack frames that did not decode. */
    public byte[] encode(Chunk chunk) throws IOException {
        List<Path> excerpts = new ArrayList<>();
        try {
            // One thread each, since chunks run side by side; so a chunk also comes out the same on every machine.
            List<String> threads =
                    List.of("-threads", Integer.toString(chunk.kind() == Chunk.Kind.EDGE ? EDGE_THREADS : 1));
            List<String> arguments = Arguments.join(encoder.setup(), Arguments.of("-copyts -filter_complex_threads 1"));
            Bytes piped = Bytes.EMPTY;
            List<Frame> source = List.of();
            for (Chunk.Input input : chunk.inputs()) {
                arguments.addAll(threads);
                Passage passage = input.passage();
                if (passage == null) {
                    arguments.addAll(
                            input.image().isEmpty()
                                    ? VideoFile.seeking(Path.of(input.file()), input.seekPts())
                                    : List.of("-f", "png_pipe", "-i", input.image()));
                    continue;
                }
                Passage.Excerpt excerpt = passage.read(archive, ffmpeg);
                TrackFile file = TrackFile.ofVideo(excerpt.input());
                arguments.addAll(Arguments.of("-probesize 32 -analyzeduration 1"));
                if (source.isEmpty()) {
                    // The first needs no file, so a plain cut needs no disk.
                    source = excerpt.frames();
                    piped = file.content();
                    arguments.addAll(file.arguments("pipe:0"));
                } else {
                    Path written = Files.createDirectories(folder).resolve(UUID.randomUUID() + ".part");
                    excerpts.add(written);
                    Files.write(written, file.content().toArray());
                    arguments.addAll(file.arguments(written.getFileName().toString()));
                }
            }
            writeFilterFiles(chunk);
            VideoFormat format = chunk.format();
            byte[] encoded = ffmpeg.collect(
                    Arguments.join(
                            arguments,
                            List.of("-filter_complex", chunk.graph() + "," + encoder.lastFilters(format)),
                            Arguments.of("-an -sn -dn -flush_packets 1"),
                            threads,
                            colorOptions(format.color()),
                            encoder.arguments(chunk),
                            Arguments.EXACT_TIMES,
                            format.codec() == VideoCodec.VP9 ? Arguments.of("-f ivf pipe:1") : Arguments.TS_OUTPUT),
                    piped::writeTo);
            return format.codec() == VideoCodec.VP9 || encoded.length == 0
                    ? encoded
                    : TsWriter.segment(withMessages(chunk, read(chunk, encoded), source), List.of());
        } finally {
            for (Path excerpt : excerpts) {
                Files.deleteIfExists(excerpt);
            }
        }
    }

    private void writeFilterFiles(Chunk chunk) throws IOException {
        if (!chunk.captions().isEmpty()) {
            DurableFiles.replace(
                    folder.resolve(Chunk.captionsFile(chunk.captions())),
                    chunk.captions().getBytes(UTF_8));
        }
        for (ColorLut lut : chunk.luts()) {
            if (!Files.exists(folder.resolve(lut.fileName()))) {
                DurableFiles.replace(folder.resolve(lut.fileName()), lut.text().getBytes(UTF_8));
            }
        }
    }

    /** Older versions of ffmpeg do not take these from the frames. */
    private static List<String> colorOptions(ColorFormat color) {
        return Arguments.of("-color_range " + (color.fullRange() ? "pc" : "tv") + " -color_primaries "
                + color.primaries() + " -color_trc " + color.transfer() + " -colorspace " + color.matrix());
    }

    /**
     * Gives each frame the captions and the HDR metadata that its source had, and each keyframe what the format says. Which of
     * those ffmpeg would pass on depends on its version and on the encoder.
     */
    private static List<Frame> withMessages(Chunk chunk, List<Frame> frames, List<Frame> source) {
        VideoCodec codec = chunk.format().codec();
        boolean oneForOne = chunk.kind() != Chunk.Kind.RETIMED && source.size() == frames.size();
        List<Frame> shownSource =
                source.stream().sorted(comparingLong(Frame::pts)).toList();
        long[] shown = Frame.sortedTimes(frames);
        List<Frame> result = new ArrayList<>(frames.size());
        for (Frame frame : frames) {
            AccessUnit unit = AccessUnit.of(codec, frame.data());
            List<Sei> messages = new ArrayList<>(Sei.of(unit));
            messages.removeIf(message -> !message.isAboutDecoding() && (oneForOne || !message.isCaptions()));
            messages.addAll(frame.isKey() ? Sei.describing(chunk.format()) : List.of());
            if (oneForOne) {
                shownSource.get(Arrays.binarySearch(shown, frame.pts())).messages().stream()
                        .filter(message -> message.isCaptions()
                                || (message.isDynamicHdr() && chunk.luts().isEmpty()))
                        .forEach(messages::add);
            }
            result.add(frame.withData(unit.withHead(Stream.concat(
                            unit.head().stream().filter(other -> !other.isSei()),
                            messages.stream().map(message -> message.toUnit(codec)))
                    .toList())));
        }
        return result;
    }
}
