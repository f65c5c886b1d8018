package aircheck.media;

import aircheck.media.codec.Ticks;
import aircheck.media.encode.ChunkScheduler;
import aircheck.media.plan.Chunk;
import aircheck.media.plan.Piece;
import java.util.function.Consumer;

/** Works out how far a render is, from what has been encoded and what has been written. */
final class ProgressMeter {
    /** About what copying a frame costs against encoding one. */
    private static final double COPY_COST = 0.01;

    private final Production production;
    private final Consumer<Progress> listener;
    private final long began;
    private ChunkScheduler.Tally tally = ChunkScheduler.Tally.NONE;
    private long copiedFrames;
    private long writtenTicks;
    /** For an edit whose chunks are all under way from the start, what the whole costs; otherwise 0. */
    private final double cost;

    ProgressMeter(Production production, Consumer<Progress> listener, long began) {
        this.production = production;
        this.listener = listener;
        this.began = began;
        cost = production instanceof PlannedEdit edit && edit.worksAhead()
                ? (double) edit.plan().chunks().stream()
                                .distinct()
                                .mapToLong(Chunk::frames)
                                .sum()
                        + COPY_COST * (double) edit.plan().copiedFrames()
                : 0;
    }

    synchronized void encoded(ChunkScheduler.Tally now) {
        tally = now;
        report();
    }

    synchronized void written(Piece piece) {
        copiedFrames += piece instanceof Piece.Copied ? piece.times().size() : 0;
        reached(piece.end());
    }

    synchronized void reached(long ticks) {
        writtenTicks = ticks;
        report();
    }

    private void report() {
        double length = (double) Math.max(1, production.length().toNanos());
        double fraction = Math.min(
                1,
                cost > 0
                        ? ((double) tally.finishedFrames() + COPY_COST * (double) copiedFrames) / cost
                        : (double) Ticks.toDuration(writtenTicks).toNanos() / length);
        double speed = Math.max(0, fraction - (cost > 0 ? (double) tally.keptFrames() / cost : 0))
                * length
                / (double) (System.nanoTime() - began);
        listener.accept(new Progress(fraction, speed, tally.chunks(), tally.finished(), tally.byWorker()));
    }
}
