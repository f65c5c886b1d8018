package aircheck.media.output;

import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.container.AudioFrame;
import aircheck.media.container.Frame;
import aircheck.media.container.Muxer;
import aircheck.media.encode.ChunkScheduler;
import aircheck.media.footage.Origin;
import aircheck.media.footage.Timestamps;
import aircheck.media.plan.Canvas;
import aircheck.media.plan.Chunk;
import aircheck.media.plan.PartTimeline;
import aircheck.media.plan.Piece;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** Writes pieces in order, each frame at its planned time, with the audio between them. Later pieces queue up while an earlier one is encoded. */
public final class Assembler {
    /** Where the output's clock starts: late enough that no decoding time is negative. */
    static final long START_TICKS = 10 * Ticks.PER_SECOND;

    /** How far reading may run ahead of writing. */
    private static final long MAX_QUEUED_BYTES = 12 << 20;

    /** Where frames come from that a piece does not hold, and who hears how it goes. */
    public interface Supplies {
        List<Frame> read(Origin origin) throws IOException;

        /** Throws, unless the part may have holes. */
        void lacks(Piece piece, int frames) throws IOException;

        void written(Piece piece);

        /** For a video without pictures. */
        void reached(long time);
    }

    private final Muxer muxer;
    private final Canvas canvas;
    private final ChunkScheduler chunks;
    private final int maxChunksAhead;
    private final Supplies supplies;
    private final DecodeClock clock = new DecodeClock();
    private final Deque<Piece> pieces = new ArrayDeque<>();
    private final List<Deque<AudioFrame>> audio = new ArrayList<>();
    private long queuedBytes;
    private int queuedChunks;

    public Assembler(Muxer muxer, Canvas canvas, ChunkScheduler chunks, int maxChunksAhead, Supplies supplies) {
        this.muxer = muxer;
        this.canvas = canvas;
        this.chunks = chunks;
        this.maxChunksAhead = maxChunksAhead;
        this.supplies = supplies;
    }

    /** It must come before the piece that it plays with. */
    public void add(int track, AudioFrame frame) {
        while (audio.size() <= track) {
            audio.add(new ArrayDeque<>());
        }
        // A copy, which does not keep its segment's video in memory while it waits.
        audio.get(track)
                .addLast(new AudioFrame(
                        frame.pts() + START_TICKS,
                        frame.format(),
                        queuedChunks > 0 ? Bytes.of(frame.data().toArray()) : frame.data()));
        queuedBytes += frame.data().length();
    }

    public void add(Piece piece) throws IOException {
        pieces.addLast(piece);
        queuedBytes += bytes(piece);
        if (piece instanceof Piece.Encoded encoded) {
            chunks.add(encoded.chunk());
            queuedChunks++;
        }
        while (!pieces.isEmpty()
                && (queuedBytes > MAX_QUEUED_BYTES || queuedChunks > maxChunksAhead || isReady(pieces.getFirst()))) {
            writeNext();
        }
    }

    /** For a video without pictures. */
    public void writeAudioUntil(long time) throws IOException {
        writeAudio(time + START_TICKS);
        supplies.reached(Math.max(0, time));
    }

    public void finish(long end) throws IOException {
        while (!pieces.isEmpty()) {
            writeNext();
        }
        writeAudio(Long.MAX_VALUE);
        muxer.finish(end + START_TICKS);
    }

    private boolean isReady(Piece piece) {
        return !(piece instanceof Piece.Encoded encoded) || chunks.isFinished(encoded.chunk());
    }

    private void writeNext() throws IOException {
        Piece piece = pieces.removeFirst();
        queuedBytes -= bytes(piece);
        List<Frame> frames = piece instanceof Piece.Encoded encoded ? encoded(encoded) : copied((Piece.Copied) piece);
        if (!frames.isEmpty()) {
            int depth = canvas.format().codec() == VideoCodec.VP9 ? 0 : canvas.reorderDepth();
            for (Frame frame : clock.time(frames, START_TICKS, PartTimeline.ticks(canvas.rate(), 1), depth)) {
                writeAudio(frame.dts());
                muxer.writeVideo(frame);
            }
        }
        supplies.written(piece);
    }

    private List<Frame> copied(Piece.Copied piece) throws IOException {
        List<Frame> frames = new ArrayList<>(piece.frames().isEmpty() ? supplies.read(piece.origin()) : piece.frames());
        if (frames.size() != piece.times().size() || !frames.get(0).isKey()) {
            throw new IOException("the footage has changed since the render began: " + frames.size()
                    + " frames in place of " + piece.times().size());
        }
        if (piece.brokenLink()) {
            frames.set(
                    0,
                    frames.get(0).withData(AccessUnit.asBrokenLink(frames.get(0).data())));
        }
        return planned(frames, piece.times());
    }

    private List<Frame> encoded(Piece.Encoded piece) throws IOException {
        queuedChunks--;
        List<Frame> frames = chunks.take(piece.chunk());
        if (frames.size() == piece.times().size()) {
            return planned(frames, piece.times());
        }
        if (frames.size() > piece.times().size()) {
            throw new DamagedMediaException("a chunk has " + frames.size() + " frames in place of "
                    + piece.times().size() + "; its footage may be damaged");
        }
        supplies.lacks(piece, piece.times().size() - frames.size());
        return frames.stream()
                .map(frame -> frame.shift(piece.times().first() - Chunk.START_TICKS))
                .toList();
    }

    /** The nth frame to be shown gets the nth planned time, whatever clock it came on. */
    private static List<Frame> planned(List<Frame> frames, Timestamps times) {
        long[] shown = Frame.sortedTimes(frames);
        return frames.stream()
                .map(frame -> frame.shift(times.get(Arrays.binarySearch(shown, frame.pts())) - frame.pts()))
                .toList();
    }

    /** The tracks take turns, by their times. */
    private void writeAudio(long dueBy) throws IOException {
        while (true) {
            int next = -1;
            long earliest = dueBy;
            for (int track = audio.size() - 1; track >= 0; track--) {
                AudioFrame first = audio.get(track).peekFirst();
                if (first != null && first.pts() <= earliest) {
                    next = track;
                    earliest = first.pts();
                }
            }
            if (next < 0) {
                return;
            }
            AudioFrame frame = audio.get(next).removeFirst();
            queuedBytes -= frame.data().length();
            muxer.writeAudio(next, frame);
        }
    }

    private static long bytes(Piece piece) {
        return piece instanceof Piece.Copied copied
                ? copied.frames().stream()
                        .mapToLong(frame -> frame.data().length())
                        .sum()
                : 0;
    }
}
