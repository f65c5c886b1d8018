package aircheck.media.cut;

import aircheck.media.container.Frame;
import aircheck.media.container.SoundFrame;
import aircheck.media.container.TsWriter;
import aircheck.media.process.Ffmpeg;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;

/** Writes pieces of video in order, with the sound between them. Later pieces queue up while an earlier one is encoded. */
final class CutOutput {
    /** How far reading may run ahead of writing. */
    private static final long MOST_QUEUED_BYTES = 12 << 20;

    /**
     * @param expected how many frames there should be
     * @param shift from the frames' clock to the cut's
     */
    record Piece(Future<List<Frame>> frames, int expected, long shift, long step, int reorderDepth, long bytes) {}

    private final CutPlan plan;
    private final TsWriter writer;
    private final LongConsumer progress;
    private final DecodeClock clock = new DecodeClock();
    private final Deque<Piece> pieces = new ArrayDeque<>();
    private final Deque<SoundFrame> sound = new ArrayDeque<>();
    private long queuedBytes;

    /** @param progress hears the time on the cut's clock that has been written */
    CutOutput(CutPlan plan, TsWriter writer, LongConsumer progress) {
        this.plan = plan;
        this.writer = writer;
        this.progress = progress;
    }

    void add(SoundFrame frame) {
        sound.addLast(frame);
    }

    void add(Piece piece) throws IOException {
        pieces.addLast(piece);
        queuedBytes += piece.bytes();
        while (!pieces.isEmpty() && (pieces.getFirst().frames().isDone() || queuedBytes > MOST_QUEUED_BYTES)) {
            writeNext();
        }
    }

    /** For a cut without pictures. */
    void writeSoundBefore(long time) throws IOException {
        writer.writeSound(sound, time);
        progress.accept(time);
    }

    void finish() throws IOException {
        while (!pieces.isEmpty()) {
            writeNext();
        }
        writer.writeSound(sound, Long.MAX_VALUE);
        writer.flush();
    }

    private void writeNext() throws IOException {
        Piece piece = pieces.removeFirst();
        queuedBytes -= piece.bytes();
        List<Frame> frames = Ffmpeg.await(piece.frames());
        if (frames.size() < piece.expected()) {
            plan.reportHole((piece.expected() - frames.size()) + " frames at an edge of the cut do not decode");
        }
        if (!frames.isEmpty()) {
            for (Frame frame : clock.time(frames, piece.shift(), piece.step(), piece.reorderDepth())) {
                writer.write(frame, sound);
            }
            progress.accept(frames.get(frames.size() - 1).pts() + piece.shift());
        }
    }
}
