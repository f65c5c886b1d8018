package aircheck.media.footage;

import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toMap;

import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.HdrMetadata;
import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.Sei;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import aircheck.media.container.Muxer;
import aircheck.media.container.SegmentFormat;
import aircheck.media.process.Ffmpeg;
import aircheck.model.Segment;
import aircheck.model.TimeRange;
import aircheck.model.edit.FrameRate;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Finds the format of footage from the ends of many segments, and the whole of a few. */
public final class FormatSurvey {
    /** Longer footage is judged by segments spread evenly over it, so that a cut's first byte comes soon. */
    private static final int MAX_SAMPLED = 400;

    private static final int MAX_READ_WHOLE = 8;
    private static final Duration OPENING = Duration.ofSeconds(8);
    private static final int DOLBY_VISION_UNIT = 62;

    /** @param millis how much of the footage it stands for */
    private record Sample(Footage footage, Segment segment, SegmentFormat format, long millis) {
        Optional<Integer> place(AudioTarget target) {
            return target.among(format.audio().entrySet().stream()
                    .collect(toMap(Map.Entry::getKey, track -> track.getValue().language())));
        }
    }

    private final Ffmpeg ffmpeg;
    private final FormatProbe probe;
    private final List<Sample> samples = new ArrayList<>();
    private final Set<ParameterSets> sets = new LinkedHashSet<>();
    private final LongStream.Builder steps = LongStream.builder();
    private int reorderDepth;
    private boolean hasCaptions;
    private String firstProblem = "";

    private FormatSurvey(Ffmpeg ffmpeg) {
        this.ffmpeg = ffmpeg;
        probe = new FormatProbe(ffmpeg);
    }

    public static FootageFormat of(List<Footage> all, Ffmpeg ffmpeg) throws IOException {
        FormatSurvey survey = new FormatSurvey(ffmpeg);
        int total = all.stream()
                .flatMap(footage -> footage.stretches().stream())
                .mapToInt(stretch -> stretch.inRange().size())
                .sum();
        for (Footage footage : all) {
            for (Stretch stretch : footage.stretches()) {
                survey.sample(footage, stretch, (total + MAX_SAMPLED - 1) / MAX_SAMPLED);
            }
        }
        if (survey.samples.isEmpty()) {
            throw new MissingFootageException(
                    "no segment in the range can be read as video or audio; " + survey.firstProblem, false);
        }
        VideoFormat video = survey.video();
        return new FootageFormat(
                video,
                survey.rate(),
                survey.reorderDepth,
                List.copyOf(survey.sets),
                survey.hasCaptions,
                survey.audio());
    }

    private void sample(Footage footage, Stretch stretch, int stride) throws IOException {
        List<Segment> segments = stretch.inRange();
        int first = samples.size();
        for (int i = 0; i < segments.size(); i += stride) {
            Instant end =
                    segments.get(Math.min(segments.size(), i + stride) - 1).end();
            add(
                    footage,
                    segments.get(i),
                    Math.max(
                            1,
                            new TimeRange(segments.get(i).start(), end)
                                    .clip(stretch.range())
                                    .length()
                                    .toMillis()));
        }
        List<Sample> own = List.copyOf(samples.subList(first, samples.size()));
        // In a still, or within one long GOP, only an earlier segment has a keyframe.
        if (own.stream().allMatch(sample -> sample.format.video() == null)
                && own.stream().anyMatch(sample -> sample.format.declaresVideo())) {
            Stretch wider = footage.fromKeyframe(stretch, true);
            for (int i = wider.from() - 1;
                    i >= 0 && samples.get(samples.size() - 1).format.video() == null;
                    i--) {
                add(footage, wider.segments().get(i), 0);
            }
        }
    }

    private void add(Footage footage, Segment segment, long millis) throws IOException {
        ffmpeg.noteProgress();
        try {
            SegmentFormat format = SegmentFormat.of(footage.file(segment));
            samples.add(new Sample(footage, segment, format, millis));
            format.otherTracks().forEach(track -> footage.warn(Warning.of(track)));
        } catch (DamagedMediaException | NoSuchFileException unusable) {
            firstProblem = firstProblem.isEmpty()
                    ? segment.path() + ": "
                            + (unusable instanceof NoSuchFileException ? "it has been removed" : unusable.getMessage())
                    : firstProblem;
        }
    }

    private @Nullable VideoFormat video() throws IOException {
        List<Sample> pictured =
                samples.stream().filter(sample -> sample.format.video() != null).toList();
        if (pictured.isEmpty()) {
            for (Sample sample : samples.subList(0, Math.min(MAX_READ_WHOLE, samples.size()))) {
                if (sample.format.declaresVideo() && !read(sample).frames().isEmpty()) {
                    throw new MissingFootageException(
                            sample.segment.path()
                                    + " has video, but no keyframe with its parameter sets comes in the range or before it",
                            false);
                }
            }
            samples.stream()
                    .filter(sample -> sample.format.declaresVideo())
                    .forEach(sample -> sample.footage.warn(Warning.EMPTY_VIDEO));
            return null;
        }
        Function<Sample, VideoFormat> own = sample -> requireNonNull(sample.format.video());
        List<Sample> main = byWeight(
                        pictured,
                        sample -> own.apply(sample).withColor(own.apply(sample).color(), HdrMetadata.NONE))
                .get(0);
        List<List<Sample>> encodings = byWeight(main, sample -> Optional.ofNullable(sample.format.parameterSets()));
        encodings.forEach(
                same -> Optional.ofNullable(same.get(0).format.parameterSets()).ifPresent(sets::add));
        Set<Sample> whole = new LinkedHashSet<>();
        Duration opening = Duration.ZERO;
        for (int i = 0; i < main.size() && opening.compareTo(OPENING) < 0 && whole.size() < MAX_READ_WHOLE; i++) {
            whole.add(main.get(i));
            opening = opening.plus(main.get(i).segment.duration());
        }
        int timed = whole.size();
        encodings.stream().limit(MAX_READ_WHOLE).forEach(same -> whole.add(same.get(0)));
        VideoFormat format = own.apply(main.get(0));
        for (Sample sample : whole) {
            List<Frame> frames = read(sample).frames().stream()
                    .dropWhile(frame -> !frame.isKey())
                    .toList();
            if (!frames.isEmpty()) {
                look(sample, frames, timed-- > 0);
                format =
                        format.codec() == VideoCodec.OTHER && sample.equals(main.get(0)) ? probe.video(frames) : format;
            }
        }
        return format.withColor(
                format.color(),
                main.stream().map(sample -> own.apply(sample).hdr()).reduce(format.hdr(), HdrMetadata::completedBy));
    }

    /** Notes what only whole frames can show. */
    private void look(Sample sample, List<Frame> frames, boolean timesRate) {
        reorderDepth = Math.max(reorderDepth, Timestamps.ofFrames(frames).reorderDepth());
        long[] shown = Frame.sortedTimes(frames);
        IntStream.range(1, timesRate ? shown.length : 0).forEach(i -> steps.add(shown[i] - shown[i - 1]));
        ParameterSets inForce = ParameterSets.none(frames.get(0).codec());
        try {
            for (Frame frame : frames) {
                ParameterSets next = frame.parameterSets(inForce);
                if (!next.equals(inForce) && !next.isEmpty()) {
                    sets.add(next);
                }
                inForce = next;
                hasCaptions = hasCaptions || frame.messages().stream().anyMatch(Sei::isCaptions);
            }
        } catch (DamagedMediaException reportedWhenItIsRead) {
            return;
        }
        if (frames.get(0).codec() == VideoCodec.HEVC
                && AccessUnit.split(VideoCodec.HEVC, frames.get(0).data()).stream()
                        .anyMatch(unit -> unit.type() == DOLBY_VISION_UNIT)) {
            sample.footage.warn(Warning.DOLBY_VISION);
        }
    }

    private FrameRate rate() {
        long[] times = LongStream.concat(LongStream.of(0), steps.build()).toArray();
        Arrays.parallelPrefix(times, Long::sum);
        double step = Frame.meanStep(times);
        return step <= 0 ? FrameRate.THIRTY : FrameRate.near(Math.max(1, Math.min(1000, Ticks.PER_SECOND / step)));
    }

    private List<AudioTarget> audio() throws IOException {
        List<AudioTarget> targets = new ArrayList<>();
        for (AudioTarget found : audioTracks()) {
            Function<Sample, Optional<Muxer.Audio>> own =
                    sample -> sample.place(found).map(sample.format.audio()::get);
            List<Sample> heard = samples.stream()
                    .filter(sample -> own.apply(sample).isPresent())
                    .toList();
            List<List<Sample>> formats =
                    byWeight(heard, sample -> own.apply(sample).orElseThrow().format());
            Sample main = formats.get(0).get(0);
            Muxer.Audio track = own.apply(main).orElseThrow();
            AudioFormat format = track.format().isAac()
                    ? track.format()
                    : probe.audio(found.of(read(main)).frames())
                            .orElseThrow(() -> new MissingFootageException(
                                    "ffmpeg cannot decode the audio in " + main.segment.path() + ", which is "
                                            + track.format().codecName(),
                                    false));
            AudioTarget target = new AudioTarget(
                    found.index(),
                    format,
                    found.index() == AudioTarget.ONLY_TRACK ? track.language() : found.language(),
                    !track.format().isAac());
            targets.add(formats.size() == 1 && heard.size() == samples.size() ? target : target.asLowComplexity());
        }
        return targets;
    }

    /** One for each track that any sample has, as yet without a format of its own. */
    private List<AudioTarget> audioTracks() {
        List<Sample> fullestFirst = samples.stream()
                .sorted(comparingLong(sample -> -sample.format.audio().size()))
                .toList();
        if (fullestFirst.get(0).format.audio().size() == 1) {
            return List.of(AudioTarget.DEFAULT);
        }
        List<AudioTarget> tracks = new ArrayList<>();
        for (Sample sample : fullestFirst) {
            new TreeMap<>(sample.format.audio()).forEach((place, track) -> {
                if (tracks.stream().noneMatch(known -> sample.place(known).equals(Optional.of(place)))) {
                    tracks.add(new AudioTarget(place, track.format(), track.language(), false));
                }
            });
        }
        return tracks;
    }

    /** Groups that have the same key, the one with most footage first. */
    private static List<List<Sample>> byWeight(List<Sample> samples, Function<Sample, Object> key) {
        return samples.stream().collect(groupingBy(key, LinkedHashMap::new, toList())).values().stream()
                .sorted(comparingLong(
                        group -> -group.stream().mapToLong(Sample::millis).sum()))
                .toList();
    }

    private Media read(Sample sample) throws IOException {
        ffmpeg.noteProgress();
        try {
            return new TimestampRepair()
                    .repair(Media.read(sample.footage.file(sample.segment)), sample.segment.duration())
                    .media();
        } catch (DamagedMediaException | NoSuchFileException reportedWhenItIsRead) {
            return new Media(0, null, List.of(), Bytes.EMPTY, List.of(), Set.of());
        }
    }
}
