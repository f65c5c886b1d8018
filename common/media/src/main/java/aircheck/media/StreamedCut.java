package aircheck.media;

import aircheck.media.codec.VideoFormat;
import aircheck.media.container.AudioFrame;
import aircheck.media.encode.ChunkScheduler;
import aircheck.media.footage.AudioTarget;
import aircheck.media.footage.Footage;
import aircheck.media.footage.FootageFormat;
import aircheck.media.footage.FootageReader;
import aircheck.media.footage.Gop;
import aircheck.media.footage.MissingFootageException;
import aircheck.media.output.Assembler;
import aircheck.media.plan.Chunk;
import aircheck.media.plan.PartTimeline;
import aircheck.media.plan.Piece;
import aircheck.media.plan.Planner;
import aircheck.media.process.Ffmpeg;
import aircheck.model.edit.Part;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An edit without effects, planned as its footage is read. It begins to flow at once, and takes the same memory however long it is. */
record StreamedCut(Part part, Footage footage, FootageFormat format, Planner planner) implements Production {
    /** Each waits in memory until its turn. */
    private static final int MAX_EARLY_EDGES = 2;

    @Override
    public @Nullable VideoFormat video() {
        return format.video() == null ? null : planner.canvas().format();
    }

    @Override
    public List<AudioTarget> audio() {
        return format.audio();
    }

    @Override
    public Duration length() {
        return footage.length();
    }

    /** Starts on the far edges now, so that they are ready when the copying gets there. */
    @Override
    public void prepare(ChunkScheduler chunks, Ffmpeg ffmpeg) throws IOException {
        for (Footage tail :
                video() != null && planner.canvas().copies() ? footage.tails(MAX_EARLY_EDGES) : List.<Footage>of()) {
            List<Piece> pieces = new ArrayList<>();
            Planner.Body body = begin(pieces::add);
            try {
                FootageReader.read(tail, true, FootageReader.Audio.NONE, ffmpeg, body::add);
            } catch (MissingFootageException reportedInItsTurn) {
                continue;
            }
            body.finish();
            if (pieces.size() > 1
                    && pieces.get(pieces.size() - 2) instanceof Piece.Copied
                    && pieces.get(pieces.size() - 1) instanceof Piece.Encoded last
                    && last.chunk().kind() == Chunk.Kind.EDGE) {
                chunks.prepare(last.chunk());
            }
        }
    }

    @Override
    public long feed(Assembler assembler, Ffmpeg ffmpeg) throws IOException {
        Planner.Body body = begin(assembler::add);
        long end = FootageReader.read(
                footage, video() != null, new FootageReader.Audio(audio(), 0, 0), ffmpeg, new FootageReader.Listener() {
                    @Override
                    public void audio(int track, AudioFrame frame) {
                        assembler.add(track, frame);
                    }

                    @Override
                    public void gop(Gop gop) throws IOException {
                        body.add(gop);
                    }

                    @Override
                    public void reached(long time) throws IOException {
                        assembler.writeAudioUntil(time);
                    }
                });
        body.finish();
        return end;
    }

    private Planner.Body begin(Planner.Sink sink) {
        return planner.begin(PartTimeline.openEnded(part, planner.canvas().rate()), sink);
    }
}
