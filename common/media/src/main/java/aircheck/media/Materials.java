package aircheck.media;

import static java.util.Objects.requireNonNull;

import aircheck.media.encode.EncoderPool;
import aircheck.media.footage.Footage;
import aircheck.media.footage.MissingFootageException;
import aircheck.media.footage.VideoFile;
import aircheck.media.input.Inputs;
import aircheck.media.input.Seekable;
import aircheck.media.process.Ffmpeg;
import aircheck.model.InvalidInputException;
import aircheck.model.Problems;
import aircheck.model.edit.Caption;
import aircheck.model.edit.Edit;
import aircheck.model.edit.Finish;
import aircheck.model.edit.Part;
import aircheck.model.edit.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All that an edit names, found and looked into. */
final class Materials {
    private final Map<Part, Footage> footage = new LinkedHashMap<>();
    private final Map<Part, VideoFile> videos = new LinkedHashMap<>();
    private final Map<String, String> images = new HashMap<>();
    private final Problems problems;
    private List<Caption> captions = List.of();
    private @Nullable Path soundtrack;

    @FunctionalInterface
    private interface Step {
        void run() throws IOException;
    }

    private Materials(Problems problems) {
        this.problems = problems;
    }

    /** Notes every problem by its place. The result is whole only if there was none. */
    static Materials gather(Edit edit, Workspace place, Ffmpeg ffmpeg, Problems problems) throws IOException {
        Materials found = new Materials(problems);
        Inputs inputs = place.inputs();
        for (Part part : edit.parts()) {
            String at = part.place();
            found.attempt(at, () -> {
                if (part.source() instanceof Source.Archived clip) {
                    found.footage.put(
                            part, Footage.of(place.index(), clip.stream(), List.of(clip.range()), clip.allowHoles()));
                } else if (part.source() instanceof Source.Clip clip) {
                    found.videos.put(
                            part,
                            VideoFile.probe(
                                    at, clip, Seekable.of(at + ".src", clip, inputs, place.folder(), ffmpeg), ffmpeg));
                } else if (part.source() instanceof Source.Gap gap && gap.src() != null) {
                    found.images.put(gap.src(), inputs.image(at + ".src", gap.src(), place.folder(), ffmpeg));
                }
            });
            Part.Overlay overlay = part.overlay();
            if (overlay != null) {
                found.attempt(
                        at,
                        () -> found.images.put(
                                overlay.src(),
                                inputs.image(at + ".overlay.src", overlay.src(), place.folder(), ffmpeg)));
            }
            if (part.transition() != null) {
                EncoderPool.checkTransition(at + ".transition", part.transition(), problems);
            }
        }
        found.gatherFinish(edit.finish(), place, ffmpeg);
        return found;
    }

    Footage footage(Part part) {
        return requireNonNull(footage.get(part));
    }

    List<Footage> allFootage() {
        return List.copyOf(footage.values());
    }

    /** In the order of their parts. */
    Map<Part, VideoFile> videos() {
        return videos;
    }

    VideoFile video(Part part) {
        return requireNonNull(videos.get(part));
    }

    /** The name of its PNG in the render's folder. */
    String image(String src) {
        return requireNonNull(images.get(src));
    }

    List<Caption> captions() {
        return captions;
    }

    Optional<Path> soundtrack() {
        return Optional.ofNullable(soundtrack);
    }

    private void gatherFinish(Finish finish, Workspace place, Ffmpeg ffmpeg) throws IOException {
        String script = finish.captions();
        if (script != null) {
            String at = finish.prefix() + "captions";
            attempt(
                    at,
                    () -> captions = Caption.parseAll(at, place.inputs().content(at, script, place.folder(), ffmpeg)));
        }
        Finish.Soundtrack music = finish.soundtrack();
        if (music != null) {
            String at = finish.prefix() + "soundtrack.src";
            attempt(at, () -> {
                soundtrack = place.inputs().file(at, music.src(), place.folder(), ffmpeg);
                VideoFile.requireSound(at, soundtrack, ffmpeg);
            });
        }
    }

    private void attempt(String place, Step step) throws IOException {
        try {
            step.run();
        } catch (InvalidInputException invalid) {
            problems.add(invalid);
        } catch (Problems.Found several) {
            several.items().forEach(problems::add);
        } catch (MissingFootageException missing) {
            problems.add(
                    place,
                    "lacks footage: " + missing.getMessage()
                            + (missing.holesWouldHelp() ? "; set allowHoles to cut around that" : ""));
        }
    }
}
