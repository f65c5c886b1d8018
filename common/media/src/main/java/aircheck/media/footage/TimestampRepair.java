package aircheck.media.footage;

import static java.util.Comparator.comparingLong;

import aircheck.media.codec.FrameKind;
import aircheck.media.codec.Ticks;
import aircheck.media.container.AudioFrame;
import aircheck.media.container.AudioTrack;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Puts the frames of a segment on one clock, though its encoder's jumped. A step back is always a jump. A step forward is
 * one if the segment is too short for it; otherwise it is a still, or a loss, and keeps its time.
 */
public final class TimestampRepair {
    private static final long MIN_FORWARD_JUMP = Ticks.PER_SECOND / 4;
    private static final long AUDIO_JITTER = Ticks.PER_SECOND / 25;
    /** Audio further than this from its segment's pictures is on another clock. */
    private static final long STRAY_AUDIO = 10 * Ticks.PER_SECOND;

    private static final int MAX_REORDERING = 16;
    private static final int MAX_CLOCKS = 64;

    /** @param tailShift what was added to the last timestamps, from which the next segment's follow on */
    public record Repaired(Media media, long tailShift) {}

    /** By how much audio has had to be moved against its video, for the segments in which it stays on that clock. */
    private final Deque<Long> audioClocks = new ArrayDeque<>();

    public Repaired repair(Media media, Duration stated) {
        if (media.firstPts().isEmpty()) {
            return new Repaired(media, 0);
        }
        long origin = media.firstPts().getAsLong();
        long length = Ticks.ceiling(stated);
        List<Long> shifts = new ArrayList<>(List.of(0L));
        List<Frame> frames = distinct(video(media, length, shifts));
        List<AudioTrack> audio = media.audioTracks().stream()
                .map(track -> track.with(audio(track.frames(), origin, origin + length, shifts)))
                .toList();
        Media repaired = new Media(
                media.initLength(), media.videoCodec(), frames, media.videoHead(), audio, media.otherTracks());
        int last = media.audio().size() - 1;
        return new Repaired(
                repaired,
                frames.isEmpty()
                        ? repaired.audio().get(last).pts()
                                - media.audio().get(last).pts()
                        : shifts.get(shifts.size() - 1));
    }

    /** @param shifts gets what is added to the times after each jump */
    private static List<Frame> video(Media media, long length, List<Long> shifts) {
        List<Frame> frames = media.frames();
        long step = Math.min(Ticks.PER_SECOND, Frame.usualStep(frames).orElse(Ticks.PER_SECOND / 30));
        BitSet jumps = jumps(media, length, step);
        if (jumps.isEmpty()) {
            return frames;
        }
        List<Frame> repaired = new ArrayList<>(frames.size());
        long shift = 0;
        long latest = Long.MIN_VALUE;
        for (int i = 0; i < frames.size(); i++) {
            Frame frame = frames.get(i);
            if (jumps.get(i)) {
                // Another encoder may reorder more or less deeply, so after an IDR frame it is the showing that follows
                // on.
                shift = frame.kind() == FrameKind.KEY
                        ? latest + step - frame.pts()
                        : repaired.get(i - 1).dts() + step - frame.dts();
                shifts.add(shift);
                shifts.subList(1, Math.max(1, shifts.size() - MAX_CLOCKS)).clear();
            }
            repaired.add(frame.shift(shift));
            latest = Math.max(latest, frame.pts() + shift);
        }
        return repaired;
    }

    private static BitSet jumps(Media media, long length, long step) {
        List<Frame> frames = media.frames();
        BitSet jumps = new BitSet();
        List<Integer> gaps = new ArrayList<>();
        long total = step;
        for (int i = 1; i < frames.size(); i++) {
            long advance = advance(frames, i);
            if (advance < -step / 2 && goesBack(frames, i, step)) {
                jumps.set(i);
            } else if (advance > Math.max(MIN_FORWARD_JUMP, 3 * step)) {
                gaps.add(i);
            }
            total += jumps.get(i) ? step : advance;
        }
        gaps.sort(comparingLong(i -> -advance(frames, i)));
        Timestamps audio = Timestamps.of(
                gaps.isEmpty()
                        ? LongStream.empty()
                        : media.audio().stream().mapToLong(AudioFrame::pts).sorted());
        for (int i : gaps) {
            long surplus = advance(frames, i) - step;
            long middle = frames.get(i).dts() - surplus / 2;
            boolean audioGoesOn = surplus < 60 * Ticks.PER_SECOND
                    && audio.indexFrom(middle - surplus / 8) < audio.indexFrom(middle + surplus / 8);
            if (!audioGoesOn && total - length > surplus / 2) {
                jumps.set(i);
                total -= surplus;
            }
        }
        return jumps;
    }

    private static long advance(List<Frame> frames, int index) {
        return frames.get(index).dts() - frames.get(index - 1).dts();
    }

    /** Some muxers write no decoding times. A small step back is then only a reordered frame, unless its place is taken. */
    private static boolean goesBack(List<Frame> frames, int index, long step) {
        Frame frame = frames.get(index);
        return frame.kind() == FrameKind.KEY
                || advance(frames, index) < -MAX_REORDERING * step
                || frames.subList(Math.max(0, index - MAX_REORDERING), index).stream()
                        .anyMatch(earlier ->
                                earlier.pts() != earlier.dts() || Math.abs(earlier.pts() - frame.pts()) < step / 2);
    }

    /** Two frames with one time could not be told apart, so the later moves on a little. */
    private static List<Frame> distinct(List<Frame> frames) {
        long[] shown = Frame.sortedTimes(frames);
        if (IntStream.range(1, shown.length).allMatch(i -> shown[i] > shown[i - 1])) {
            return frames;
        }
        List<Frame> moved = new ArrayList<>(frames);
        long last = Long.MIN_VALUE;
        for (int i : IntStream.range(0, shown.length)
                .boxed()
                .sorted(comparingLong(index -> frames.get(index).pts()))
                .toList()) {
            last = frames.get(i).pts() > last ? frames.get(i).pts() : last + Ticks.PER_SECOND / 500;
            moved.set(i, frames.get(i).at(last, frames.get(i).dts()));
        }
        return moved;
    }

    /** Each unbroken run goes on whichever clock of the video brings it nearest to where it is due. */
    private List<AudioFrame> audio(List<AudioFrame> frames, long origin, long end, List<Long> videoShifts) {
        List<AudioFrame> repaired = new ArrayList<>(frames.size());
        int from = 0;
        for (int i = 1; i <= frames.size(); i++) {
            if (i < frames.size() && !breaksAt(frames, i)) {
                continue;
            }
            long first = frames.get(from).pts();
            long due = from == 0 ? origin : repaired.get(from - 1).pts() + lasts(frames, from - 1);
            long earliest = from == 0 ? origin - STRAY_AUDIO : due - Ticks.PER_SECOND / 2;
            long latest = from == 0 ? end + STRAY_AUDIO : Math.max(end, due + Ticks.PER_SECOND / 2);
            long tail = videoShifts.get(videoShifts.size() - 1);
            OptionalLong fitting = Stream.concat(videoShifts.stream(), audioClocks.stream())
                    .map(shift -> due + Ticks.between(due, first + shift))
                    .filter(start -> start >= earliest && start <= latest)
                    .sorted(comparingLong(start -> Math.abs(start - due)))
                    .mapToLong(start -> start - first)
                    .findFirst();
            long shift =
                    fitting.orElse(from == 0 && i < frames.size() ? leadingUpTo(frames, i, origin, end) : due - first);
            if (i == frames.size()
                    && Math.abs(shift - tail) > Ticks.PER_SECOND
                    && !audioClocks.contains(shift - tail)) {
                audioClocks.addFirst(shift - tail);
                if (audioClocks.size() > MAX_CLOCKS) {
                    audioClocks.removeLast();
                }
            }
            frames.subList(from, i).forEach(frame -> repaired.add(shift == 0 ? frame : frame.at(frame.pts() + shift)));
            from = i;
        }
        return repaired;
    }

    /** The shift for the last audio of an old clock, which a muxer has put after the first video of the new one. */
    private static long leadingUpTo(List<AudioFrame> frames, int next, long origin, long end) {
        long start = frames.get(next).pts();
        return start >= origin - STRAY_AUDIO && start <= end
                ? start - lasts(frames, next - 1) - frames.get(next - 1).pts()
                : origin - frames.get(0).pts();
    }

    static boolean breaksAt(List<AudioFrame> frames, int index) {
        AudioFrame before = frames.get(index - 1);
        long advance = frames.get(index).pts() - before.pts();
        return before.format().isAac()
                ? Math.abs(advance - before.format().ticks(1)) > AUDIO_JITTER
                : advance < 0 || advance > Ticks.PER_SECOND;
    }

    /** How long a frame lasts. A packet of another codec is taken to have the bit rate of the one before it. */
    static long lasts(List<AudioFrame> frames, int index) {
        AudioFrame frame = frames.get(index);
        if (frame.format().isAac()) {
            return frame.format().ticks(1);
        }
        return index == 0 || breaksAt(frames, index)
                ? 0
                : Math.min(
                        Ticks.PER_SECOND,
                        (frame.pts() - frames.get(index - 1).pts())
                                * frame.data().length()
                                / Math.max(1, frames.get(index - 1).data().length()));
    }
}
