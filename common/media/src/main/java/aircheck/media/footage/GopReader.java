package aircheck.media.footage;

import static java.util.Objects.requireNonNull;

import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.FrameKind;
import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.Sei;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.TrackConfig;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoCoding;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.AudioFrame;
import aircheck.media.container.Frame;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stretch as runs of GOPs. A run is footage whose timestamps follow on; its clock counts from its first segment's date.
 */
final class GopReader {
    /** A stream with no keyframe for this long is not split into GOPs at all. */
    private static final long MAX_GOP_BYTES = 192 << 20;
    /** How far timestamps and dates may disagree across a gap before the timestamps count as restarted. */
    private static final long DATE_SLACK_TICKS = Ticks.PER_SECOND / 50;

    private static final VideoCoding NO_PICTURES =
            new VideoCoding(new TrackConfig.Ts(0, Bytes.EMPTY), VideoFormat.of(VideoCodec.OTHER, 0, 0));

    interface Listener {
        /** A segment's audio, before its pictures. */
        default void audio(int track, List<AudioFrame> frames) {}

        /** A GOP is heard only once the next has begun. Where no video is read, its frames only keep time. */
        void gop(SourceGop gop, RangeWindow.Wanted wanted) throws IOException;

        /** A time for which there is audio, and no picture yet. */
        default void blank(long start, long end) throws IOException {}

        default void endOfRun() throws IOException {}
    }

    private final SegmentReader segments;
    private final Footage footage;
    private final Listener listener;
    private final RangeWindow window;
    private final Bytes initialSets;

    private SegmentReader.@Nullable Loaded last;
    private long offset;
    private long step;
    private ParameterSets sets = ParameterSets.none(VideoCodec.OTHER);
    private @Nullable VideoCoding coding;
    private @Nullable SourceGop open;
    private @Nullable SourceGop previous;
    private List<Long> inRange = new ArrayList<>();
    /** How many more reference frames must be decoded before the pictures are whole. */
    private int unrecovered;

    private long gopBytes;

    private GopReader(SegmentReader segments, Bytes initialSets, Listener listener) {
        this.segments = segments;
        this.initialSets = initialSets;
        this.listener = listener;
        footage = segments.footage();
        window = new RangeWindow(segments.stretch().range());
    }

    /** @param initialSets parameter sets from before the first segment, as a byte stream */
    static void readAll(SegmentReader segments, Bytes initialSets, Listener listener) throws IOException {
        GopReader reader = new GopReader(segments, initialSets, listener);
        for (int index = 0; index < segments.stretch().segments().size(); index++) {
            Optional<SegmentReader.Loaded> loaded = segments.load(index);
            if (loaded.isPresent()) {
                reader.read(index, loaded.get());
            } else {
                reader.endRun();
            }
        }
        reader.endRun();
    }

    private void read(int index, SegmentReader.Loaded segment) throws IOException {
        List<Frame> frames = frames(segment);
        if (last != null && follows(last, segment, frames)) {
            long lastOrigin = last.origin() - last.tailShift();
            offset += last.origin() + Ticks.between(lastOrigin, segment.origin()) - segment.origin();
            if (open != null && segment.media().videoHead().length() > 0 && segments.readsVideo()) {
                // The last frame ends here.
                Frame begun = open.frames().remove(open.frames().size() - 1);
                open.frames()
                        .add(begun.withData(Bytes.concat(
                                List.of(begun.data(), segment.media().videoHead()))));
                open.segments().put(segment.segment(), segment.origin() + offset);
            }
        } else {
            endRun();
            offset = -segment.origin();
        }
        last = segment;
        step = Frame.usualStep(frames).orElse(step > 0 ? step : Ticks.PER_SECOND / 30);
        window.enter(segment, offset);
        for (int track = 0; track < segment.audio().size(); track++) {
            listener.audio(
                    track,
                    segment.audio().get(track).stream()
                            .map(frame -> frame.at(frame.pts() + offset))
                            .filter(frame -> window.isNear(frame.pts()))
                            .toList());
        }
        boolean wanted = segments.stretch().isInRange(index);
        if (frames.isEmpty()
                && open == null
                && wanted
                && segment.media().hasAudio()
                && segment.segment().type() != SegmentType.PARTIAL) {
            long start = window.clip(segment.origin() + offset);
            long end = window.clip(segment.end() + offset);
            if (start < end) {
                footage.warn(Warning.NO_PICTURE);
                listener.blank(start, end);
            }
        } else if (frames.isEmpty() && open == null && wanted) {
            footage.reportHole(segment.segment().path() + " cannot be used: it holds no whole frame of "
                    + (segments.readsVideo() ? "video" : "audio"));
        }
        for (Frame frame : frames) {
            try {
                add(segment, frame.shift(offset));
            } catch (DamagedMediaException damaged) {
                endGop(OptionalLong.empty());
                previous = null;
                if (window.contains(frame.pts() + offset)) {
                    footage.reportHole(segment.segment().path() + " cannot be used: " + damaged.getMessage());
                }
            }
        }
    }

    private List<Frame> frames(SegmentReader.Loaded segment) {
        if (segments.readsVideo()) {
            return segment.media().frames();
        }
        LongStream times = segment.media().frames().isEmpty()
                ? segment.audio().stream().limit(1).flatMap(List::stream).mapToLong(AudioFrame::pts)
                : LongStream.of(Frame.sortedTimes(segment.media().frames()));
        return times.mapToObj(pts -> new Frame(pts, pts, FrameKind.KEY, NO_PICTURES, Bytes.EMPTY))
                .toList();
    }

    private void add(SegmentReader.Loaded segment, Frame frame) throws IOException {
        if (coding == null || !coding.equals(frame.coding())) {
            endGop(OptionalLong.of(frame.pts()));
            sets = ParameterSets.none(frame.codec());
            sets = coding == null && frame.codec().hasNalUnits()
                    ? sets.after(AccessUnit.split(frame.codec(), initialSets))
                    : sets;
            coding = frame.coding();
        }
        sets = frame.parameterSets(sets);
        boolean wanted = window.contains(frame.pts());
        if (frame.isKey()) {
            endGop(OptionalLong.of(frame.pts()));
            beginGop(frame);
        } else if (open != null
                && (frame.pts() >= open.key().pts()
                        || open.key().kind() == FrameKind.KEY
                        || !open.leadIn().isEmpty())) {
            open.frames().add(frame);
        } else {
            if (wanted) {
                footage.reportHole(segment.segment().path() + " has frames whose keyframe is missing");
            }
            return;
        }
        SourceGop gop = requireNonNull(open);
        gop.segments().putIfAbsent(segment.segment(), segment.origin() + offset);
        if (!gop.sets().contains(sets)) {
            gop.sets().add(sets);
        }
        if (wanted && unrecovered > 0) {
            footage.reportHole(segment.segment().path() + " has frames from before its picture has been refreshed");
        } else if (wanted) {
            inRange.add(frame.pts());
        }
        unrecovered -= unrecovered > 0 && isReference(frame) ? 1 : 0;
        gopBytes += frame.data().length();
        if (gopBytes > MAX_GOP_BYTES) {
            throw new MissingFootageException(
                    segment.segment().path() + " comes after " + (gopBytes >> 20) + " MiB of video with no keyframe",
                    false);
        }
    }

    private void beginGop(Frame key) throws DamagedMediaException {
        Frame complete = key.codec().hasNalUnits() ? key.withData(sets.complete(key.data())) : key;
        SourceGop gop = new SourceGop(
                new ArrayList<>(List.of(complete)),
                complete.format(sets),
                new ArrayList<>(List.of(sets)),
                new LinkedHashMap<>(),
                new ArrayList<>());
        if (key.kind() != FrameKind.KEY && previous != null && previous.coding().matches(gop.coding())) {
            gop.leadIn().addAll(leadIn(previous));
        }
        if (key.kind() != FrameKind.RECOVERY_POINT) {
            unrecovered = 0;
        } else if (gop.leadIn().isEmpty()) {
            unrecovered = recoveryFrames(key);
        }
        gopBytes = gop.leadIn().stream()
                .skip(1)
                .flatMap(earlier -> earlier.frames().stream())
                .mapToLong(frame -> frame.data().length())
                .sum();
        open = gop;
        // Every segment that stays in memory while the next is read is one more for the garbage collector to copy.
        previous = null;
    }

    /** The GOP before, and as many more as it takes for a decoder that begins with them to have whole pictures by their end. */
    private static List<SourceGop> leadIn(SourceGop before) {
        List<SourceGop> gops = new ArrayList<>(before.leadIn());
        gops.add(before.alone());
        int first = gops.size();
        long references = 0;
        do {
            references += gops.get(--first).frames().stream()
                    .filter(GopReader::isReference)
                    .count();
        } while (first > 0 && references <= recoveryFrames(gops.get(first).key()));
        return gops.subList(first, gops.size());
    }

    private static int recoveryFrames(Frame key) {
        return key.kind() == FrameKind.RECOVERY_POINT
                ? Sei.recoveryFrames(AccessUnit.of(key.codec(), key.data())).orElse(0)
                : 0;
    }

    private static boolean isReference(Frame frame) {
        return !frame.codec().hasNalUnits()
                || AccessUnit.of(frame.codec(), frame.data()).isReference();
    }

    /** @param next when the picture after its last is shown, if that is known */
    private void endGop(OptionalLong next) throws IOException {
        if (open != null) {
            listener.gop(open, window.wanted(Frame.sortedTimes(open.frames()), inRange, next, step));
            previous = open;
        }
        open = null;
        inRange = new ArrayList<>();
    }

    private void endRun() throws IOException {
        if (last != null) {
            endGop(playsToItsEnd(last) ? OptionalLong.of(last.end() + offset) : OptionalLong.empty());
            listener.endOfRun();
        }
        window.forgetClock();
        last = null;
        previous = null;
        step = 0;
    }

    /** Whether a picture that stops before its segment does is a still, and not a loss. */
    private static boolean playsToItsEnd(SegmentReader.Loaded segment) {
        List<AudioFrame> audio = segment.media().audio();
        return segment.segment().type() != SegmentType.PARTIAL
                && (audio.isEmpty()
                        ? segment.media().frames().size() == 1
                        : audio.get(audio.size() - 1).pts() > segment.end() - Ticks.PER_SECOND);
    }

    /** The next frame or the next audio is due about now, or the timestamps and the dates agree on how long the gap is. */
    private boolean follows(SegmentReader.Loaded segment, SegmentReader.Loaded next, List<Frame> frames) {
        long dated = Ticks.ceiling(
                Duration.between(segment.segment().start(), next.segment().start()));
        boolean datesAgree = Math.abs(Ticks.between(segment.origin() - segment.tailShift(), next.origin()) - dated)
                <= DATE_SLACK_TICKS;
        List<AudioFrame> audio = segment.media().audio();
        boolean audioGoesOn = !audio.isEmpty()
                && !next.media().audio().isEmpty()
                && Math.abs(Ticks.between(
                                audio.get(audio.size() - 1).pts()
                                        + TimestampRepair.lasts(audio, audio.size() - 1)
                                        - segment.tailShift(),
                                next.media().audio().get(0).pts()))
                        <= DATE_SLACK_TICKS;
        if (open == null || frames.isEmpty()) {
            return datesAgree || audioGoesOn;
        }
        long toSource = -offset - segment.tailShift();
        Frame first = frames.get(0);
        long gap = Ticks.between(open.frames().get(open.frames().size() - 1).dts() + toSource, first.dts());
        long[] shown = Frame.sortedTimes(open.frames());
        long shownGap = Ticks.between(shown[shown.length - 1] + toSource, first.pts());
        boolean soon = gap > 0 && gap <= step * (first.kind() == FrameKind.KEY ? 3 : 20) / 2;
        boolean overlaps = first.isKey() && shownGap <= step / 2;
        return (soon
                        || datesAgree
                        || (audioGoesOn
                                && gap > 0
                                && shownGap <= Ticks.ceiling(Segment.LONGEST)
                                && Math.abs(Ticks.between(
                                                next.media().audio().get(0).pts(), first.pts()))
                                        < 10 * Ticks.PER_SECOND))
                && !overlaps;
    }
}
