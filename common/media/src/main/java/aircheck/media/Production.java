package aircheck.media;

import aircheck.media.codec.VideoFormat;
import aircheck.media.encode.ChunkScheduler;
import aircheck.media.footage.AudioTarget;
import aircheck.media.output.Assembler;
import aircheck.media.plan.Planner;
import aircheck.media.process.Ffmpeg;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One way to feed the output: a plan that is made as the footage is read, or one that was made before. */
sealed interface Production permits StreamedCut, PlannedEdit {
    /** Null for a video without pictures. */
    @Nullable
    VideoFormat video();

    Planner planner();

    List<AudioTarget> audio();

    /** About how long the video is. */
    Duration length();

    /** Has the chunks begun that can be, before any is due. */
    void prepare(ChunkScheduler chunks, Ffmpeg ffmpeg) throws IOException;

    /** Gives the assembler every piece and all audio, and returns when the video ends. */
    long feed(Assembler assembler, Ffmpeg ffmpeg) throws IOException;
}
