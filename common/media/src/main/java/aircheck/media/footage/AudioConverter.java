package aircheck.media.footage;

import static java.util.Objects.requireNonNullElse;

import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.Sbr;
import aircheck.media.codec.Ticks;
import aircheck.media.container.AdtsReader;
import aircheck.media.container.AudioFrame;
import aircheck.media.container.AudioTrack;
import aircheck.media.container.TrackFile;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Encodes audio that differs from its track's format. It takes several segments at a time, with one more on
 * each side, and puts its frames on one grid, so that neither segments nor batches leave a click.
 */
final class AudioConverter {
    private static final int BATCH = 15;
    private static final int BITS_PER_CHANNEL = 96_000;
    /** Where a run begins in the file that ffmpeg reads. */
    private static final long INPUT_TICKS = 10 * Ticks.PER_SECOND;

    @FunctionalInterface
    interface Segments {
        Optional<TimestampRepair.Repaired> read(int index) throws IOException;
    }

    private final AudioTarget target;
    private final int count;
    private final Segments segments;
    private final Footage footage;
    private final Ffmpeg ffmpeg;
    /** By the index of their segment, with times that count from its first audio. */
    private final Map<Integer, List<AudioFrame>> converted = new HashMap<>();

    /** The segments of the batch whose audio ffmpeg could not read. */
    private final Map<Integer, AudioFormat> undecodable = new HashMap<>();

    AudioConverter(AudioTarget target, int count, Segments segments, Footage footage, Ffmpeg ffmpeg) {
        this.target = target;
        this.count = count;
        this.segments = segments;
        this.footage = footage;
        this.ffmpeg = ffmpeg;
    }

    /** The audio of one segment, whose own first frame of audio is due at {@code firstPts}. */
    List<AudioFrame> convert(int index, long firstPts) throws IOException {
        if (!converted.containsKey(index)) {
            converted.clear();
            undecodable.clear();
            convertBatch(index);
        }
        AudioFormat unread = undecodable.get(index);
        if (unread != null) {
            throw new DamagedMediaException("ffmpeg cannot decode its audio, which is " + unread.codecName());
        }
        return converted.getOrDefault(index, List.of()).stream()
                .map(frame -> frame.at(frame.pts() + firstPts))
                .toList();
    }

    private void convertBatch(int index) throws IOException {
        List<AudioFrame> frames = new ArrayList<>();
        NavigableMap<Long, Integer> starts = new TreeMap<>();
        AudioTrack before = AudioTrack.EMPTY;
        long shift = 0;
        for (int i = Math.max(0, index - 1); i < Math.min(count, index + BATCH + 1); i++) {
            Optional<TimestampRepair.Repaired> segment = segments.read(i);
            AudioTrack track = segment.map(read -> target.of(read.media())).orElse(AudioTrack.EMPTY);
            long due = before.frames().isEmpty()
                    ? 0
                    : before.frames().get(before.frames().size() - 1).pts();
            long gap = before.frames().isEmpty() || track.frames().isEmpty()
                    ? -1
                    : Ticks.between(due, track.frames().get(0).pts() + shift);
            List<AudioFrame> whole = track.frames();
            if (gap >= 0
                    && gap <= Ticks.PER_SECOND + Math.max(0, before.frames().size() == 1 ? 10 * Ticks.PER_SECOND : 0)) {
                frames.addAll(before.frames());
                whole = track.after(before);
                shift = due + gap - track.frames().get(0).pts();
            } else if (i > index) {
                break;
            } else {
                starts.clear();
                shift = 0;
            }
            long moved = shift;
            // Copies, so that the batch does not keep its segments' video in memory.
            before = track.with(whole.stream()
                    .map(frame -> new AudioFrame(
                            frame.pts() + moved,
                            frame.format(),
                            Bytes.of(frame.data().toArray())))
                    .toList());
            if (!before.frames().isEmpty()) {
                starts.put(track.frames().get(0).pts() + moved, i);
            }
            shift += segment.map(TimestampRepair.Repaired::tailShift).orElse(0L);
        }
        frames.addAll(before.frames());
        starts.values().stream()
                .filter(owner -> owner < index + BATCH)
                .forEach(owner -> converted.put(owner, new ArrayList<>()));
        for (AudioFrame frame : convertRuns(frames, starts)) {
            Map.Entry<Long, Integer> owner = requireNonNullElse(starts.floorEntry(frame.pts()), starts.firstEntry());
            Optional.ofNullable(converted.get(owner.getValue()))
                    .ifPresent(own -> own.add(frame.at(frame.pts() - owner.getKey())));
        }
    }

    private List<AudioFrame> convertRuns(List<AudioFrame> frames, NavigableMap<Long, Integer> starts)
            throws IOException {
        List<AudioFrame> all = new ArrayList<>();
        int from = 0;
        for (int i = 1; i <= frames.size(); i++) {
            if (i == frames.size()
                    || !frames.get(i).format().equals(frames.get(from).format())
                    || frames.get(i).pts() < frames.get(i - 1).pts()) {
                List<AudioFrame> run = frames.subList(from, i);
                boolean fits = run.get(0).format().equals(target.format());
                List<AudioFrame> next = fits ? run : encode(run);
                if (next.isEmpty()) {
                    run.forEach(frame -> undecodable.put(
                            requireNonNullElse(starts.floorEntry(frame.pts()), starts.firstEntry())
                                    .getValue(),
                            frame.format()));
                }
                // The encoder's first and last frames are padding, which gives way to real audio.
                long boundary = run.get(0).pts() - target.format().ticks(1) / 2;
                boolean followsOther = !all.isEmpty();
                all.removeIf(frame -> frame.pts() >= boundary);
                next.stream()
                        .filter(frame -> !followsOther || frame.pts() >= boundary)
                        .forEach(all::add);
                from = i;
            }
        }
        return all;
    }

    /** Empty if ffmpeg cannot decode it. */
    private List<AudioFrame> encode(List<AudioFrame> run) throws IOException {
        AudioFormat format = target.format();
        long origin = run.get(0).pts();
        long framesBefore =
                Math.floorDiv(origin * format.sampleRate(), AudioFormat.SAMPLES_PER_FRAME * Ticks.PER_SECOND);
        long padding = Math.max(0, (origin - format.ticks(framesBefore)) * format.sampleRate() / Ticks.PER_SECOND);
        TrackFile input = TrackFile.ofAudio(run.stream()
                .map(frame -> frame.at(frame.pts() - origin + INPUT_TICKS))
                .toList());
        String filter = "asetpts=PTS-STARTPTS,aresample=" + format.sampleRate()
                + ":async=1:min_hard_comp=0.02,aformat=channel_layouts=" + format.layoutName() + ",adelay=all=1:delays="
                + padding + "S";
        byte[] adts;
        try {
            adts = ffmpeg.collect(
                    Arguments.join(
                            List.of("-copyts"),
                            input.arguments("pipe:0"),
                            Arguments.of("-map 0:a:0 -af " + filter + " -c:a aac -aac_coder fast -b:a "
                                    + BITS_PER_CHANNEL * format.channels() + " -f adts pipe:1")),
                    input.content()::writeTo);
        } catch (IOException failed) {
            if (Ffmpeg.isFaultOfInput(failed)) {
                return List.of();
            }
            throw failed;
        }
        // The encoder puts one frame before its input.
        List<AudioFrame> encoded = AdtsReader.read(Bytes.of(adts), format.ticks(framesBefore - 1));
        // ffmpeg may end well though it could decode little.
        if (format.ticks(encoded.size()) < (run.get(run.size() - 1).pts() - origin) / 2) {
            return List.of();
        }
        if (format.sbr()) {
            footage.warn(Warning.HIGH_FREQUENCIES);
        }
        return encoded.stream()
                .map(frame -> new AudioFrame(
                        frame.pts(), format, format.sbr() ? Sbr.withSilentData(frame.data()) : frame.data()))
                .toList();
    }
}
