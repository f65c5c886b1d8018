package aircheck.media.footage;

import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.Ticks;
import aircheck.media.container.AudioFrame;
import aircheck.media.container.AudioTrack;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import aircheck.media.process.Ffmpeg;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the segments of a stretch: whole frames on one clock for each, and audio in the format that is wanted. */
final class SegmentReader {
    /**
     * @param media with its times repaired, and with only whole frames
     * @param origin the time that the segment's date stands for
     * @param tailShift what was added to its last timestamps
     *
     * @param audio for each track that is wanted
     */
    record Loaded(Segment segment, Media media, long origin, long tailShift, List<List<AudioFrame>> audio) {

        long end() {
            return origin + Ticks.ceiling(segment.duration());
        }
    }

    private final Footage footage;
    private final Stretch stretch;
    private final boolean video;
    private final List<AudioTarget> targets;
    private final List<AudioConverter> converters;
    private final Ffmpeg ffmpeg;
    private final TimestampRepair repair = new TimestampRepair();
    /** The audio of the segment before, whose last frame may end in this one. */
    private List<AudioTrack> before = List.of();

    SegmentReader(Footage footage, Stretch stretch, boolean video, List<AudioTarget> targets, Ffmpeg ffmpeg) {
        this.footage = footage;
        this.stretch = stretch;
        this.video = video;
        this.targets = targets;
        this.ffmpeg = ffmpeg;
        converters = targets.stream()
                .map(target ->
                        new AudioConverter(target, stretch.segments().size(), this::readIfUsable, footage, ffmpeg))
                .toList();
    }

    Footage footage() {
        return footage;
    }

    Stretch stretch() {
        return stretch;
    }

    boolean readsVideo() {
        return video;
    }

    /** Empty for a segment that cannot be used, where the footage may have holes. */
    Optional<Loaded> load(int index) throws IOException {
        try {
            return Optional.of(load(index, read(index)));
        } catch (DamagedMediaException | NoSuchFileException unusable) {
            before = List.of();
            if (stretch.isInRange(index)) {
                String why = unusable instanceof NoSuchFileException ? "it has been removed" : unusable.getMessage();
                footage.reportHole(stretch.segments().get(index).path() + " cannot be used: " + why);
            }
            return Optional.empty();
        }
    }

    private Loaded load(int index, TimestampRepair.Repaired read) throws IOException {
        Segment segment = stretch.segments().get(index);
        Media media = read.media();
        long origin = media.firstPts().orElseThrow(() -> new DamagedMediaException("it holds no frames"));
        boolean cutShort =
                segment.type() == SegmentType.PARTIAL && !media.frames().isEmpty();
        List<Frame> frames = cutShort ? media.frames().subList(0, media.frames().size() - 1) : media.frames();
        List<AudioTrack> tracks =
                targets.stream().map(target -> target.of(media)).toList();
        List<List<AudioFrame>> audio = new ArrayList<>();
        for (int i = 0; i < targets.size(); i++) {
            AudioTrack track = tracks.get(i);
            audio.add(
                    track.isAll(targets.get(i).format())
                            ? track.after(before.isEmpty() ? AudioTrack.EMPTY : before.get(i))
                            : converters
                                    .get(i)
                                    .convert(index, track.frames().get(0).pts()));
        }
        before = tracks;
        if (stretch.isInRange(index)) {
            noteLosses(media);
        }
        return new Loaded(
                segment,
                new Media(
                        media.initLength(),
                        media.videoCodec(),
                        frames,
                        media.videoHead(),
                        media.audioTracks(),
                        media.otherTracks()),
                origin,
                read.tailShift(),
                audio);
    }

    /** The format was chosen by a sample of the segments, which may have missed a track. */
    private void noteLosses(Media media) {
        media.otherTracks().forEach(track -> footage.warn(Warning.of(track)));
        if (!video && !media.frames().isEmpty()) {
            footage.warn(Warning.SHORT_VIDEO);
        }
        if (media.audioTracks().stream()
                        .filter(track -> !track.frames().isEmpty())
                        .count()
                > targets.stream()
                        .filter(target -> !target.of(media).frames().isEmpty())
                        .count()) {
            footage.warn(Warning.AUDIO_TRACK);
        }
    }

    private TimestampRepair.Repaired read(int index) throws IOException {
        ffmpeg.noteProgress();
        Segment segment = stretch.segments().get(index);
        return repair.repair(Media.read(footage.file(segment)), segment.duration());
    }

    private Optional<TimestampRepair.Repaired> readIfUsable(int index) throws IOException {
        try {
            return Optional.of(read(index));
        } catch (DamagedMediaException | NoSuchFileException reportedInItsTurn) {
            return Optional.empty();
        }
    }
}
