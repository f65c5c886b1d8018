package aircheck.media.cut;

import static java.util.Objects.requireNonNullElse;

import aircheck.media.codec.Bytes;
import aircheck.media.codec.SoundFormat;
import aircheck.media.codec.Ticks;
import aircheck.media.container.AdtsReader;
import aircheck.media.container.Media;
import aircheck.media.container.Shape;
import aircheck.media.container.SoundFrame;
import aircheck.media.process.Ffmpeg;
import aircheck.model.Segment;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Re-encodes sound that differs from the cut's. It takes several segments at a time, with one more on
 * each side, and puts its frames on one grid, so that neither segments nor batches leave a click.
 */
final class SoundConverter {
    private static final int BATCH = 15;
    private static final int BITS_PER_CHANNEL = 96_000;

    private final CutPlan plan;
    private final List<Segment> segments;
    private final SoundFormat target;
    private final Ffmpeg ffmpeg;

    /** By the index of their segment, with times that count from its first sound. */
    private final Map<Integer, List<SoundFrame>> converted = new HashMap<>();

    SoundConverter(CutPlan plan, List<Segment> segments, SoundFormat target, Ffmpeg ffmpeg) {
        this.plan = plan;
        this.segments = segments;
        this.target = target;
        this.ffmpeg = ffmpeg;
    }

    /** The sound of one segment, whose own first frame of sound is due at {@code firstPts}. */
    List<SoundFrame> convert(int index, long firstPts) throws IOException {
        if (!converted.containsKey(index)) {
            converted.clear();
            convertBatch(index);
        }
        return converted.getOrDefault(index, List.of()).stream()
                .map(frame -> frame.at(frame.pts() + firstPts))
                .toList();
    }

    private void convertBatch(int index) throws IOException {
        int from = index > 0 && leadsOn(index - 1) ? index - 1 : index;
        int last = index;
        while (last < index + BATCH && leadsOn(last)) {
            last++;
        }
        NavigableMap<Long, Integer> starts = soundStarts(from, last);
        long origin = starts.firstKey();
        long framesBefore =
                Math.floorDiv(origin * target.sampleRate(), SoundFormat.SAMPLES_PER_FRAME * Ticks.PER_SECOND);
        long padding = (origin - target.ticks(framesBefore)) * target.sampleRate() / Ticks.PER_SECOND;
        byte[] adts = encode(segments.subList(from, last + 1), Math.max(0, padding));
        // The encoder puts one frame before its input.
        for (SoundFrame frame : AdtsReader.read(Bytes.of(adts), target.ticks(framesBefore - 1))) {
            Map.Entry<Long, Integer> owner = requireNonNullElse(starts.floorEntry(frame.pts()), starts.firstEntry());
            if (owner.getValue() < index + BATCH) {
                converted
                        .computeIfAbsent(owner.getValue(), key -> new ArrayList<>())
                        .add(frame.at(frame.pts() - owner.getKey()));
            }
        }
    }

    /** When each segment's sound begins, on one unwrapped clock. */
    private NavigableMap<Long, Integer> soundStarts(int from, int last) throws IOException {
        NavigableMap<Long, Integer> starts = new TreeMap<>();
        for (int i = from; i <= last; i++) {
            List<SoundFrame> sound = Media.read(plan.file(segments.get(i))).sound();
            if (!sound.isEmpty()) {
                long pts = sound.get(0).pts();
                starts.put(starts.isEmpty() ? pts : starts.lastKey() + Ticks.between(starts.lastKey(), pts), i);
            }
        }
        return starts;
    }

    private byte[] encode(List<Segment> batch, long paddingSamples) throws IOException {
        String filter = "asetpts=PTS-STARTPTS,aresample=" + target.sampleRate()
                + ":async=1:min_hard_comp=0.02,adelay=all=1:delays=" + paddingSamples + "S";
        List<String> arguments = List.of(
                "-copyts",
                "-i",
                "pipe:0",
                "-map",
                "0:a:0",
                "-af",
                filter,
                "-ac",
                Integer.toString(target.channels()),
                "-c:a",
                "aac",
                "-aac_coder",
                "fast",
                "-b:a",
                Integer.toString(BITS_PER_CHANNEL * target.channels()),
                "-f",
                "adts",
                "pipe:1");
        int initLength = Shape.of(plan.file(batch.get(0))).initLength();
        return ffmpeg.collect(arguments, out -> {
            for (int i = 0; i < batch.size(); i++) {
                try (InputStream in = Files.newInputStream(plan.file(batch.get(i)))) {
                    in.skipNBytes(i == 0 ? 0 : initLength);
                    in.transferTo(out);
                }
            }
        });
    }

    private boolean leadsOn(int index) throws IOException {
        if (index + 1 >= segments.size()) {
            return false;
        }
        Optional<Shape> shape = SegmentLoader.shape(plan, segments.get(index));
        Optional<Shape> next = SegmentLoader.shape(plan, segments.get(index + 1));
        return shape.isPresent()
                && next.isPresent()
                && shape.get().leadsInto(next.get(), segments.get(index).duration());
    }
}
