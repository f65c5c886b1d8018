package aircheck.media;

import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.AdtsFile;
import aircheck.media.container.AudioFrame;
import aircheck.media.encode.AudioMixer;
import aircheck.media.encode.AudioSpool;
import aircheck.media.encode.ChunkScheduler;
import aircheck.media.footage.AudioTarget;
import aircheck.media.footage.Footage;
import aircheck.media.footage.FootageFormat;
import aircheck.media.footage.FootageReader;
import aircheck.media.footage.Gop;
import aircheck.media.output.Assembler;
import aircheck.media.plan.PartTimeline;
import aircheck.media.plan.Piece;
import aircheck.media.plan.Plan;
import aircheck.media.plan.Planner;
import aircheck.media.process.Ffmpeg;
import aircheck.model.InvalidInputException;
import aircheck.model.Problems;
import aircheck.model.edit.Edit;
import aircheck.model.edit.Finish;
import aircheck.model.edit.FrameRate;
import aircheck.model.edit.Part;
import aircheck.model.edit.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An edit whose footage has been read once already. Effects need to know where parts end, and other nodes can help with
 * chunks that are known long before they are due.
 */
record PlannedEdit(
        Plan plan, Planner planner, List<AudioTarget> audio, List<AudioMixer> mixers, Path folder, boolean worksAhead)
        implements Production {
    /** Reads the archive's footage, to learn its frames and keep its audio. */
    static PlannedEdit of(
            Edit edit, Materials materials, FootageFormat footage, Planner planner, Workspace workspace, Ffmpeg ffmpeg)
            throws IOException {
        requireShortEnough(edit.parts().stream()
                .flatMap(part -> part.source().length().stream())
                .reduce(Duration.ZERO, Duration::plus));
        Finish finish = edit.finish();
        List<AudioTarget> audio = audioTargets(edit, materials, footage);
        FrameRate rate = planner.canvas().rate();
        List<PartTimeline> parts = new ArrayList<>();
        try (AudioSpool spool = new AudioSpool(workspace.folder().resolve("parts.aac"))) {
            for (Part part : edit.parts()) {
                long offset = parts.isEmpty() ? 0 : parts.get(parts.size() - 1).nextOffset();
                if (part.source() instanceof Source.Gap gap) {
                    parts.add(PartTimeline.image(
                            part, offset, gap.src() == null ? null : materials.image(gap.src()), rate));
                } else if (part.source() instanceof Source.Clip) {
                    parts.add(PartTimeline.filed(part, offset, materials.video(part), rate));
                } else {
                    List<Gop> gops = read(
                            part,
                            materials.footage(part),
                            new FootageReader.Audio(audio, offset, AudioMixer.MARGIN),
                            spool,
                            ffmpeg);
                    parts.add(PartTimeline.archived(
                            part,
                            offset,
                            gops,
                            finish.fps(),
                            !materials.captions().isEmpty()));
                }
                requireShortEnough(Ticks.toDuration(parts.get(parts.size() - 1).nextOffset())
                        .minusSeconds(1));
            }
            requireFit(parts);
            List<AudioMixer> mixers = IntStream.range(0, audio.size())
                    .mapToObj(track -> new AudioMixer(
                            parts,
                            finish,
                            materials.videos(),
                            materials.soundtrack(),
                            audio.get(track).format(),
                            spool.track(track)))
                    .toList();
            PartTimeline last = parts.get(parts.size() - 1);
            Optional<Duration> encoded = mixers.stream()
                    .findFirst()
                    .map(mixer -> audio.get(0).converted()
                            ? Ticks.toDuration(last.offset() + last.length())
                            : mixer.encoded());
            return new PlannedEdit(
                    Plan.of(planner, parts, encoded),
                    planner,
                    audio,
                    mixers,
                    workspace.folder(),
                    workspace.checkpoints());
        }
    }

    @Override
    public VideoFormat video() {
        return plan.canvas().format();
    }

    @Override
    public Duration length() {
        return plan.length();
    }

    @Override
    public void prepare(ChunkScheduler chunks, Ffmpeg ffmpeg) {
        if (worksAhead) {
            plan.chunks().forEach(chunks::prepare);
        }
    }

    @Override
    public long feed(Assembler assembler, Ffmpeg ffmpeg) throws IOException {
        List<AdtsFile> files = new ArrayList<>();
        try {
            for (AudioMixer mixer : mixers) {
                Path file = folder.resolve("audio-" + files.size() + ".aac");
                mixer.writeTo(file, ffmpeg);
                files.add(new AdtsFile(file));
            }
            long[] places = new long[files.size()];
            for (Piece piece : plan.pieces()) {
                for (int track = 0; track < files.size(); track++) {
                    AudioFormat format = audio.get(track).format();
                    for (; format.ticks(places[track]) < piece.end() + Ticks.PER_SECOND; places[track]++) {
                        Optional<Bytes> frame = files.get(track).next();
                        if (frame.isPresent()) {
                            assembler.add(track, new AudioFrame(format.ticks(places[track]), format, frame.get()));
                        }
                    }
                }
                assembler.add(piece);
            }
        } finally {
            for (AdtsFile file : files) {
                file.close();
            }
        }
        return plan.pieces().get(plan.pieces().size() - 1).end();
    }

    private static List<Gop> read(
            Part part, Footage footage, FootageReader.Audio audio, AudioSpool spool, Ffmpeg ffmpeg) throws IOException {
        List<Gop> gops = new ArrayList<>();
        FootageReader.read(footage, true, audio, ffmpeg, new FootageReader.Listener() {
            @Override
            public void audio(int track, AudioFrame frame) {
                spool.add(part, track, audio.firstFrame(frame.format()), frame);
            }

            @Override
            public void gop(Gop gop) {
                gops.add(gop.withoutFrames());
            }
        });
        return gops;
    }

    /** The footage's tracks, or else one with the first file's channels. HE-AAC stays only where all of it is copied. */
    private static List<AudioTarget> audioTargets(Edit edit, Materials materials, FootageFormat footage) {
        boolean allCopied = edit.finish().soundtrack() == null
                && edit.finish().loudness() == null
                && edit.parts().stream()
                        .allMatch(part -> part.source() instanceof Source.Archived
                                && part.fadeIn().isZero()
                                && part.fadeOut().isZero()
                                && part.transition() == null);
        if (!footage.audio().isEmpty()) {
            return footage.audio().stream()
                    .map(target -> allCopied ? target : target.asLowComplexity())
                    .toList();
        }
        Optional<AudioFormat> filed = materials.videos().values().stream()
                .flatMap(video -> video.audio().stream())
                .findFirst();
        boolean heard = filed.isPresent()
                || edit.finish().soundtrack() != null
                || edit.parts().stream().anyMatch(part -> part.source() instanceof Source.Gap);
        int layout = Math.max(2, filed.map(AudioFormat::channelLayout).orElse(2));
        return heard
                ? List.of(new AudioTarget(
                        AudioTarget.ONLY_TRACK,
                        AudioFormat.lowComplexity(AudioFormat.STEREO_48K.sampleRate(), layout),
                        "",
                        false))
                : List.of();
    }

    /** Holes, and clips without an end, have lengths that the edit could not be checked against. */
    private static void requireFit(List<PartTimeline> parts) {
        Problems problems = new Problems();
        Duration overlap = Duration.ZERO;
        for (PartTimeline timeline : parts) {
            Duration length = Ticks.toDuration(timeline.length());
            Duration asked = timeline.part().source().length().orElse(Duration.ofDays(999));
            if (asked.minus(length).compareTo(Ticks.toDuration(PartTimeline.ticks(timeline.rate(), 1))) > 0) {
                timeline.part().checkFits(length.plusNanos(1000).truncatedTo(ChronoUnit.MILLIS), overlap, problems);
            }
            overlap = timeline.part().overlap();
        }
        problems.throwIfAny();
    }

    private static void requireShortEnough(Duration length) {
        if (length.compareTo(Plan.LONGEST) > 0) {
            throw new InvalidInputException(
                    "parts", "last over " + Plan.LONGEST.toHours() + " hours; make the video in pieces");
        }
    }
}
