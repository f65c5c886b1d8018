package aircheck.media.output;

import static java.util.Objects.requireNonNull;

import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.FrameKind;
import aircheck.media.codec.NalUnit;
import aircheck.media.codec.ParameterSetTable;
import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.Sei;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.AudioFrame;
import aircheck.media.container.Frame;
import aircheck.media.container.Mp4Header;
import aircheck.media.container.Mp4Writer;
import aircheck.media.container.Muxer;
import aircheck.media.container.SampleEntries;
import aircheck.media.footage.MissingFootageException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes frames into the samples of an MP4. Its clock starts with the first picture. */
final class Mp4Muxer implements Muxer {
    private static final int LENGTH_BYTES = 4;

    @FunctionalInterface
    interface WriterOpener {
        Mp4Writer open(Mp4Writer.HeaderSource header) throws IOException;
    }

    private final OutputFormat format;
    /** Null where the parameter sets stay among the frames, as Matroska allows. */
    private final @Nullable SampleEntrySets sets;

    private final Mp4Writer writer;
    private final long[] audioFrames;
    private ParameterSets inForce = ParameterSets.none(VideoCodec.OTHER);
    private List<NalUnit> firstSets = List.of();
    private ParameterSetTable.@Nullable Renumbering renumbering;
    /** A frame's duration is known only with the next one. */
    private Mp4Writer.@Nullable Sample pending;

    private long firstDts;
    /** Audio that comes before the first picture, which the header needs. */
    private final List<Map.Entry<Integer, Mp4Writer.Sample>> early = new ArrayList<>();

    Mp4Muxer(OutputFormat format, @Nullable SampleEntrySets sets, WriterOpener opener) throws IOException {
        this.format = format;
        this.sets = sets;
        audioFrames = new long[format.audio().size()];
        writer = opener.open(this::header);
    }

    @Override
    public void writeVideo(Frame frame) throws IOException {
        List<Bytes> data = frame.codec().hasNalUnits() ? withLengths(frame) : List.of(frame.data());
        if (pending == null) {
            firstDts = frame.dts();
        } else {
            writer.write(0, pending.lasting(frame.dts() - firstDts - pending.dts()));
        }
        // A player may seek only to a frame from which all that follows decodes.
        boolean sync = frame.kind() == FrameKind.KEY || frame.kind() == FrameKind.OPEN_KEY;
        pending = new Mp4Writer.Sample(frame.dts() - firstDts, frame.pts() - frame.dts(), 0, sync, data);
        for (Map.Entry<Integer, Mp4Writer.Sample> sample : early) {
            writer.write(sample.getKey(), sample.getValue());
        }
        early.clear();
    }

    @Override
    public void writeAudio(int track, AudioFrame frame) throws IOException {
        long samples = AudioFormat.SAMPLES_PER_FRAME * (frame.format().sbr() ? 2L : 1L);
        Mp4Writer.Sample sample =
                new Mp4Writer.Sample(samples * audioFrames[track]++, 0, samples, true, List.of(frame.data()));
        if (format.video() != null && pending == null) {
            early.add(Map.entry(track + 1, sample));
        } else {
            writer.write(format.video() == null ? track : track + 1, sample);
        }
    }

    @Override
    public void finish(long end) throws IOException {
        if (pending != null) {
            writer.write(0, pending.lasting(Math.max(1, end - Assembler.START_TICKS - pending.dts())));
        } else if (format.video() != null) {
            throw new MissingFootageException("no frame in the range can be decoded", false);
        }
        writer.finish();
    }

    /** ISO 14496-15 5.3.2: each NAL unit behind its length, and no delimiters. */
    private List<Bytes> withLengths(Frame frame) throws IOException {
        List<NalUnit> units = AccessUnit.split(frame.codec(), frame.data());
        if (requireNonNull(format.video()).rotation() != 0) {
            units = units.stream()
                    .flatMap(unit -> Sei.withoutOrientation(unit).stream())
                    .toList();
        }
        ParameterSets now = (frame.isKey() ? ParameterSets.none(frame.codec()) : inForce).after(units);
        if (!now.equals(inForce) && sets != null) {
            renumbering = sets.table().require(now);
        }
        inForce = now;
        firstSets = firstSets.isEmpty() ? now.units() : firstSets;
        List<Bytes> data = new ArrayList<>();
        for (NalUnit unit : units) {
            if (!unit.isDelimiter() && (renumbering == null || !unit.isParameterSet())) {
                for (NalUnit kept : renumbering == null ? List.of(unit) : renumbering.apply(unit)) {
                    data.add(Bytes.of(ByteBuffer.allocate(LENGTH_BYTES)
                            .putInt(kept.bytes().length())
                            .array()));
                    data.add(kept.bytes());
                }
            }
        }
        return data;
    }

    private Mp4Header header() throws IOException {
        List<Mp4Header.Track> tracks = new ArrayList<>();
        VideoFormat video = format.video();
        if (video != null) {
            tracks.add(new Mp4Header.Track(
                    Ticks.PER_SECOND,
                    SampleEntries.video(video, sets == null ? firstSets : sets.seal()),
                    video,
                    "",
                    Assembler.START_TICKS - firstDts));
        }
        format.audio()
                .forEach(audio -> tracks.add(new Mp4Header.Track(
                        audio.format().decoded().sampleRate(),
                        SampleEntries.audio(audio.format()),
                        null,
                        audio.language(),
                        0)));
        return new Mp4Header(tracks, format.metadata());
    }
}
