package aircheck.media;

import aircheck.archive.SegmentIndex;
import aircheck.media.encode.EncoderPool;
import aircheck.media.input.Inputs;
import aircheck.media.process.Ffmpeg;
import aircheck.media.process.ProgressMonitor;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * What a render works with.
 *
 * @param folder its own, for inputs and chunks. A plain cut may never make it.
 * @param checkpoints whether finished chunks stay there, so that a render that is run again goes on from them
 * @param log hears the plan and each command
 * @param monitor hears whether the work gets anywhere
 */
public record Workspace(
        SegmentIndex index,
        Inputs inputs,
        EncoderPool pool,
        Path folder,
        boolean checkpoints,
        Consumer<String> log,
        ProgressMonitor monitor) {
    public Workspace {
        folder = folder.toAbsolutePath();
    }

    /** For cuts of the archive alone, which are not taken up again. */
    public static Workspace temporary(SegmentIndex index, EncoderPool pool, Path folder) {
        return new Workspace(index, Inputs.none(), pool, folder, false, line -> {}, new ProgressMonitor());
    }

    Ffmpeg ffmpeg() {
        return Ffmpeg.background(folder, log, monitor);
    }
}
