package aircheck.cutter.production;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import aircheck.archive.DurableFiles;
import aircheck.archive.SegmentIndex;
import aircheck.cutter.claims.Claim;
import aircheck.cutter.events.Event;
import aircheck.cutter.events.EventEdit;
import aircheck.cutter.farm.Lender;
import aircheck.media.Progress;
import aircheck.media.Render;
import aircheck.media.Scratch;
import aircheck.media.container.Mp4Metadata;
import aircheck.media.encode.ChunkScheduler;
import aircheck.media.footage.Footage;
import aircheck.media.footage.Warning;
import aircheck.media.output.Container;
import aircheck.media.plan.CutType;
import aircheck.model.TimeRange;
import aircheck.model.Times;
import aircheck.model.edit.Edit;
import aircheck.model.edit.Part;
import aircheck.model.edit.Source;
import aircheck.service.NodeSettings;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Makes a job's video, and checks it. */
@Singleton
public final class Videos {
    private static final String STAGE = "cutting";

    private final SegmentIndex index;
    private final JobFootage footage;
    private final Workshop workshop;
    private final Renders renders;
    private final Lender lender;
    private final String node;

    Videos(JobFootage footage, Workshop workshop, Renders renders, Lender lender, NodeSettings node) {
        index = footage.index();
        this.footage = footage;
        this.workshop = workshop;
        this.renders = renders;
        this.lender = lender;
        this.node = node.node();
    }

    /** One MP4, or WebM if that is the cut type. It goes on from whatever an earlier attempt has finished. */
    public Path single(Claim claim, String cutType) throws IOException {
        CutType type = CutType.parse("cut", cutType);
        Container container = type == CutType.WEBM ? Container.WEBM : Container.MP4;
        Path folder = Files.createDirectories(workshop.folder(claim.event()));
        Path file = folder.resolve("video" + container.extension());
        Path warnings = folder.resolve("warnings.txt");
        if (Files.exists(file)) {
            claim.warn(Files.exists(warnings) ? Files.readString(warnings) : "");
            return file;
        }
        Edit edit = EventEdit.of(claim.event());
        Path unchecked = folder.resolve("unchecked" + container.extension());
        claim.report(STAGE, 0, Map.of());
        footage.requireIntact(claim);
        try (Render render = renders.open(
                        edit,
                        new Render.Options(type, container, Render.Options.USUAL_CHUNK, metadata(claim.event())),
                        folder.resolve("render"),
                        claim.monitor(),
                        progress -> report(claim, progress));
                Lender.Offer offer = lender.offer(render)) {
            claim.stoppably(render::close, () -> {
                render.writeTo(unchecked);
                return unchecked;
            });
            check(unchecked, edit, type, render);
            claim.warn(noticeable(render));
            DurableFiles.replace(warnings, claim.warning().getBytes(UTF_8));
        }
        DurableFiles.move(unchecked, file);
        DurableFiles.deleteTree(folder.resolve("render"));
        return file;
    }

    /** An MKV for each piece of footage that has no hole and no change of format, named by its start. */
    public List<Path> pieces(Claim claim, String cutType) throws IOException {
        CutType type = CutType.parse("cut", cutType);
        Event event = claim.event();
        Path folder = workshop.folder(event);
        DurableFiles.deleteTree(folder);
        footage.requireIntact(claim);
        Footage whole = Footage.of(index, event.stream(), event.ranges(), event.allowHoles);
        List<Path> files = new ArrayList<>();
        Duration finished = Duration.ZERO;
        for (Footage piece : whole.split()) {
            Duration before = finished;
            Consumer<Progress> progress = done -> claim.report(
                    STAGE,
                    ((double) before.toNanos()
                                    + done.fraction() * (double) piece.length().toNanos())
                            / (double) whole.length().toNanos(),
                    Map.of());
            try (Scratch scratch = Scratch.in(folder);
                    Render cut = Render.of(
                            piece,
                            new Render.Options(type, Container.MKV),
                            renders.workspace(scratch.folder(), false, claim.monitor()),
                            progress)) {
                List<TimeRange> shown = (type == CutType.ROUGH ? piece.rough() : piece).shown();
                Path file = folder.resolve(String.format(
                        Locale.ROOT,
                        "%03d-%s.mkv",
                        files.size() + 1,
                        Times.format(shown.get(0).start()).replace(':', '-')));
                files.add(claim.stoppably(cut::close, () -> {
                    cut.writeTo(file);
                    return file;
                }));
                DurationCheck.require(file, TimeRange.total(shown), shown.size(), cut.skippedDamage());
                claim.warn(noticeable(cut));
            }
            finished = finished.plus(piece.length());
        }
        return files;
    }

    private static Mp4Metadata metadata(Event event) {
        return Mp4Metadata.of(requireNonNullElse(event.videoTitle, ""), requireNonNullElse(event.videoDescription, ""));
    }

    private static String noticeable(Render render) {
        return Warning.describe(
                render.warnings().stream().filter(Warning::affectsViewers).toList());
    }

    /** Against what the names of the segments promise, and not against what the render found in them. */
    private void check(Path file, Edit edit, CutType type, Render render) throws IOException {
        Duration expected = Duration.ZERO;
        int pieces = 0;
        for (Part part : edit.parts()) {
            if (part.source() instanceof Source.Archived clip) {
                Footage plan = Footage.of(index, clip.stream(), List.of(clip.range()), clip.allowHoles());
                List<TimeRange> shown = (type == CutType.ROUGH ? plan.rough() : plan).shown();
                expected = expected.plus(TimeRange.total(shown));
                pieces += shown.size();
            } else {
                expected = expected.plus(render.plan().length(part));
            }
            expected = expected.minus(part.overlap());
        }
        DurationCheck.require(file, expected, pieces, render.skippedDamage());
    }

    private void report(Claim claim, Progress progress) {
        Map<String, Integer> workers = new TreeMap<>();
        progress.byWorker()
                .forEach((worker, chunks) -> workers.put(worker.equals(ChunkScheduler.HERE) ? node : worker, chunks));
        claim.report(
                STAGE,
                progress.fraction(),
                Map.of(
                        "speed",
                        Math.rint(progress.speed() * 10) / 10,
                        "chunks",
                        progress.chunks(),
                        "finished_chunks",
                        progress.finishedChunks(),
                        "workers",
                        workers));
    }
}
