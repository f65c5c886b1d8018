package aircheck.media;

import static java.util.Objects.requireNonNull;

import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.Frame;
import aircheck.media.container.Mp4Metadata;
import aircheck.media.encode.ChunkEncoder;
import aircheck.media.encode.ChunkScheduler;
import aircheck.media.encode.Encoder;
import aircheck.media.footage.AudioTarget;
import aircheck.media.footage.Footage;
import aircheck.media.footage.FootageFormat;
import aircheck.media.footage.FormatSurvey;
import aircheck.media.footage.MissingFootageException;
import aircheck.media.footage.Origin;
import aircheck.media.footage.VideoFile;
import aircheck.media.footage.Warning;
import aircheck.media.output.Assembler;
import aircheck.media.output.Container;
import aircheck.media.output.Destination;
import aircheck.media.output.OutputFormat;
import aircheck.media.output.SampleEntrySets;
import aircheck.media.plan.Canvas;
import aircheck.media.plan.CutType;
import aircheck.media.plan.Effects;
import aircheck.media.plan.Piece;
import aircheck.media.plan.Plan;
import aircheck.media.plan.Planner;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import aircheck.model.InvalidInputException;
import aircheck.model.Problems;
import aircheck.model.Segment;
import aircheck.model.edit.Edit;
import aircheck.model.edit.FrameRate;
import aircheck.model.edit.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One edit being made into a video. A cut is an edit without effects. Closing it, from any thread, stops the work and ends its ffmpeg processes. */
public final class Render implements AutoCloseable {
    /** Begins the line of the log that says so. */
    public static final String FELL_BACK = "Software makes the video again, since ";

    /** Where chunks are kept as checkpoints, enough for other nodes to help with. */
    private static final int MAX_CHUNKS_AHEAD = 48;

    /** @param chunkLength chunks end at the first keyframe after this much */
    public record Options(CutType type, Container container, Duration chunkLength, Mp4Metadata metadata) {
        public static final Duration USUAL_CHUNK = Duration.ofSeconds(10);

        /** WebM holds nothing that could be copied, and Wubloader's clients ask for it under the name ".ts". */
        public Options {
            container = type == CutType.WEBM && container == Container.TS ? Container.WEBM : container;
        }

        public Options(CutType type, Container container) {
            this(type, container, USUAL_CHUNK, Mp4Metadata.NONE);
        }

        private CutType encoding() {
            return container == Container.WEBM ? CutType.WEBM : type;
        }
    }

    private final Edit edit;
    private final Options options;
    private final Workspace workspace;
    private final Consumer<Progress> listener;
    private final Ffmpeg ffmpeg;
    private final long began = System.nanoTime();
    private final PlanWarnings warnings = new PlanWarnings();
    private volatile @Nullable Footage footage;
    private volatile @Nullable Materials materials;
    private @Nullable PlannedEdit planned;
    private @Nullable SampleEntrySets sets;
    private volatile @Nullable ChunkScheduler chunks;

    /** A rough cut takes the archive's parts alone, with no effect. */
    public Render(Edit edit, Options options, Workspace workspace, Consumer<Progress> listener) {
        this.edit = edit;
        this.options = options;
        this.workspace = workspace;
        this.listener = listener;
        ffmpeg = workspace.ffmpeg();
    }

    /** A cut of footage that has been chosen already. */
    public static Render of(Footage footage, Options options, Workspace workspace, Consumer<Progress> listener) {
        Render render = new Render(
                Edit.of(footage.stream(), List.of(footage.firstCovered()), List.of(), true, index -> "range"),
                options,
                workspace,
                listener);
        render.footage = options.type() == CutType.ROUGH ? footage.rough() : footage;
        return render;
    }

    /** Finds all that the edit names, and notes each problem by its place. */
    public void check(Problems problems) throws IOException {
        Files.createDirectories(workspace.folder());
        materials = Materials.gather(edit, workspace, ffmpeg, problems);
    }

    /** Throws as a cut would, for which missing footage is something to wait for and not a mistake in the edit. */
    public void requireFootage() throws MissingFootageException {
        for (Source.Archived clip : edit.archived()) {
            Footage.of(workspace.index(), clip.stream(), List.of(clip.range()), clip.allowHoles());
        }
    }

    /** Plans the whole video before any of it is made. */
    public Plan plan() throws IOException {
        return planned().plan();
    }

    /** The chunks that are being worked on, for other nodes to help with. */
    public Optional<ChunkScheduler> scheduler() {
        return Optional.ofNullable(chunks);
    }

    /** Whether damage was found in the footage and, holes being allowed, left out. */
    public boolean skippedDamage() {
        return allFootage().anyMatch(Footage::skippedDamage);
    }

    /** What the video cannot keep, as far as its footage has been read. */
    public List<Warning> warnings() {
        return Stream.concat(warnings.stream(), allFootage().flatMap(own -> own.warnings().stream()))
                .distinct()
                .sorted()
                .toList();
    }

    /** Streams the video. An MP4 is fragmented. */
    public void writeTo(OutputStream out) throws IOException {
        write(new Destination.ToStream(out));
    }

    /** The file appears only when it is whole. An MP4 has its index at the front. */
    public void writeTo(Path file) throws IOException {
        Ffmpeg.retryingStalls(() -> {
            write(new Destination.ToFile(file));
            return file;
        });
    }

    @Override
    public void close() {
        ffmpeg.close();
        scheduler().ifPresent(ChunkScheduler::close);
    }

    private void write(Destination destination) throws IOException {
        Optional<List<Segment>> raw = options.type() == CutType.ROUGH && options.container() == Container.TS
                ? footage().asTransportStreams()
                : Optional.empty();
        if (raw.isPresent()) {
            destination.copy(new RoughCut(workspace.index().archive(), raw.get(), ffmpeg, listener));
            return;
        }
        Production production = production();
        ProgressMeter progress = new ProgressMeter(production, listener, began);

        try {
            ChunkScheduler scheduler = start(production, progress, destination instanceof Destination.ToStream);
            int ahead = workspace.checkpoints()
                    ? MAX_CHUNKS_AHEAD
                    : workspace.pool().workers() + 1;
            destination.write(outputFormat(production), sets, ffmpeg, muxer -> {
                Assembler assembler =
                        new Assembler(muxer, production.planner().canvas(), scheduler, ahead, new Supplies(progress));
                assembler.finish(production.feed(assembler, ffmpeg));
            });
        } finally {
            scheduler().ifPresent(ChunkScheduler::close);
        }
    }

    /** Hard cuts need no plan in advance, unless all their pictures are to be encoded and others may help. */
    private Production production() throws IOException {
        if (planned != null || (options.type() != CutType.ROUGH && !edit.isPlain())) {
            return planned();
        }
        boolean chosenAlready = footage != null;
        FootageFormat format = FormatSurvey.of(List.of(footage()), ffmpeg);
        Planner planner = planner(format, Effects.NONE, Optional.empty());
        if (!planner.canvas().copies()
                && workspace.checkpoints()
                && format.video() != null
                && !chosenAlready
                && options.type() != CutType.ROUGH
                && footage().length().compareTo(Plan.LONGEST) <= 0) {
            return planned();
        }
        return new StreamedCut(edit.parts().get(0), footage(), format, planner);
    }

    private PlannedEdit planned() throws IOException {
        if (materials == null) {
            requireFootage();
            Problems problems = new Problems();
            check(problems);
            problems.throwIfAny();
        }
        if (planned == null) {
            Materials found = requireNonNull(materials);
            FootageFormat format =
                    found.allFootage().isEmpty() ? FootageFormat.NONE : FormatSurvey.of(found.allFootage(), ffmpeg);
            if (!found.allFootage().isEmpty() && format.video() == null) {
                throw new InvalidInputException(
                        edit.parts().stream()
                                .filter(part -> part.source() instanceof Source.Archived)
                                .findFirst()
                                .orElseThrow()
                                .place(),
                        "has only sound, and can be cut but not rendered");
            }
            Planner planner = planner(
                    format,
                    new Effects(found.captions(), found::image),
                    found.videos().values().stream().findFirst());
            planned = PlannedEdit.of(edit, found, format, planner, workspace, ffmpeg);
            planned.plan().describe().forEach(workspace.log());
            warnings.note(format, planned.plan(), found);
        }
        return planned;
    }

    private Planner planner(FootageFormat format, Effects effects, Optional<VideoFile> firstFile) {
        boolean mp4 = options.container() == Container.MP4;
        Canvas canvas = Canvas.of(
                edit.finish(),
                options.encoding(),
                format,
                firstFile,
                mp4 && edit.isPlain() && options.encoding() != CutType.WEBM);
        VideoFormat own = format.video();
        boolean copiesAny = own != null && canvas.copies() && own.matches(canvas.format());
        SampleEntrySets table = mp4 && canvas.format().codec().hasNalUnits()
                ? new SampleEntrySets(canvas.format().codec(), copiesAny ? format.parameterSets() : List.of())
                : null;
        sets = table;
        warnings.note(format, canvas);
        return new Planner(canvas, effects, table == null ? any -> true : table::admits, options.chunkLength());
    }

    /** Nothing is sent before the hardware has made every chunk, since one video must not mix encoders. */
    private ChunkScheduler start(Production production, ProgressMeter progress, boolean streamed) throws IOException {
        // Only for a whole video, since a hardware encoder's frames cannot be made to fit between copied ones.
        Optional<Encoder> hardware = production instanceof PlannedEdit whole
                        && whole.worksAhead()
                        && whole.plan().copiedFrames() == 0
                        && Encoder.suitsHardware(whole.video())
                ? workspace.pool().hardware()
                : Optional.empty();
        if (hardware.isPresent()) {
            ChunkScheduler scheduler = schedule(hardware.get(), progress);
            production.prepare(scheduler, ffmpeg);
            try {
                scheduler.awaitAll();
                return scheduler;
            } catch (IOException failed) {
                ffmpeg.noteProgress();
                scheduler.close();
                workspace.log().accept(FELL_BACK + hardware.get().name() + " failed: " + failed.getMessage());
            }
        }
        ChunkScheduler scheduler = schedule(Encoder.SOFTWARE, progress);
        if (streamed && sets != null && production.video() != null) {
            sets.foresee(production.planner().samples(), scheduler);
        }
        production.prepare(scheduler, ffmpeg);
        return scheduler;
    }

    private ChunkScheduler schedule(Encoder encoder, ProgressMeter progress) throws IOException {
        workspace.log().accept("The encoder is " + encoder.name());
        ChunkScheduler scheduler = new ChunkScheduler(
                new ChunkEncoder(encoder, workspace.index().archive(), workspace.folder(), workspace.ffmpeg()),
                workspace.pool(),
                workspace.checkpoints(),
                workspace.monitor(),
                progress::encoded);
        chunks = scheduler;
        ffmpeg.noteProgress();
        return scheduler;
    }

    private OutputFormat outputFormat(Production production) {
        FrameRate rate = production.planner().canvas().rate();
        double perSecond = (double) rate.frames() / rate.seconds()
                + production.audio().stream()
                        .mapToDouble(track -> (double) track.format().sampleRate() / AudioFormat.SAMPLES_PER_FRAME)
                        .sum();
        return new OutputFormat(
                options.container(),
                production.video(),
                production.audio().stream().map(AudioTarget::track).toList(),
                options.encoding() == CutType.WEBM,
                options.metadata(),
                Math.round(perSecond * (double) production.length().toMillis() / 1000));
    }

    /** That of an edit that is only ranges of one stream. */
    private Footage footage() throws MissingFootageException {
        Footage chosen = footage;
        if (chosen == null) {
            Source.Archived first = edit.archived().get(0);
            chosen = Footage.of(
                    workspace.index(),
                    first.stream(),
                    edit.archived().stream().map(Source.Archived::range).toList(),
                    first.allowHoles());
            chosen = options.type() == CutType.ROUGH ? chosen.rough() : chosen;
            footage = chosen;
        }
        return chosen;
    }

    private Stream<Footage> allFootage() {
        return Stream.concat(
                Stream.ofNullable(footage), Stream.ofNullable(materials).flatMap(found -> found.allFootage().stream()));
    }

    private final class Supplies implements Assembler.Supplies {
        private final ProgressMeter progress;

        Supplies(ProgressMeter progress) {
            this.progress = progress;
        }

        @Override
        public List<Frame> read(Origin origin) throws IOException {
            return origin instanceof Origin.Archived archived
                    ? archived.passage()
                            .read(workspace.index().archive(), ffmpeg)
                            .frames()
                    : VideoFile.read((Origin.Filed) origin, ffmpeg);
        }

        @Override
        public void lacks(Piece piece, int frames) throws IOException {
            String what = frames + " frames from "
                    + Arguments.seconds(piece.times().first()).replaceFirst("\\d{3}$", "")
                    + " s into the video do not decode";
            if (!(piece.part().source() instanceof Source.Archived)) {
                throw new InvalidInputException(piece.part().place() + ".src", "is damaged: " + what);
            }
            (planned == null ? footage() : requireNonNull(materials).footage(piece.part())).reportHole(what);
        }

        @Override
        public void written(Piece piece) {
            workspace.monitor().advance();
            if (piece instanceof Piece.Encoded encoded) {
                warnings.note(encoded.chunk());
            }
            progress.written(piece);
        }

        @Override
        public void reached(long time) {
            progress.reached(time);
        }
    }
}
