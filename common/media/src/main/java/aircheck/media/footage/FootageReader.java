package aircheck.media.footage;

import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.Ticks;
import aircheck.media.container.AudioFrame;
import aircheck.media.process.Ffmpeg;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Reads footage once, and puts its runs end to end on one clock: each GOP that is shown, and audio without a gap. */
public final class FootageReader {
    /** How long after its pictures audio may still come, in the next segment. */
    public static final long LATE_AUDIO_TICKS = 2 * Ticks.PER_SECOND;

    public interface Listener {
        /** One frame for each place of the finished video, timed on its clock. */
        default void audio(int track, AudioFrame frame) {}

        void gop(Gop gop) throws IOException;

        /** In footage that is read without pictures, says that the audio up to about here has come. */
        default void reached(long time) throws IOException {}
    }

    /**
     * Which audio is wanted.
     *
     * @param offset where in the finished video the footage begins
     * @param marginFrames how many more frames are wanted on each side, so that the edges decode whole
     */
    public record Audio(List<AudioTarget> targets, long offset, int marginFrames) {
        public static final Audio NONE = new Audio(List.of(), 0, 0);

        /** The place in the finished video of a track's first frame. */
        public long firstFrame(AudioFormat format) {
            return offset * format.sampleRate() / (Ticks.PER_SECOND * AudioFormat.SAMPLES_PER_FRAME) - marginFrames;
        }
    }

    private final boolean video;
    private final Audio audio;
    private final Listener listener;
    private final FormatProbe probe;
    private final List<AudioAligner> aligners = new ArrayList<>();
    private final BitSet heard = new BitSet();
    /** Whether anything of the present run has been shown, and then what takes its times to the part's clock. */
    private boolean placed;

    private long runShift;
    private SourceGop.@Nullable Coding previous;
    private long end;

    private FootageReader(boolean video, Audio audio, Ffmpeg ffmpeg, Listener listener) {
        this.video = video;
        this.audio = audio;
        this.listener = listener;
        probe = new FormatProbe(ffmpeg);
        for (AudioTarget target : audio.targets()) {
            int track = aligners.size();
            aligners.add(new AudioAligner(
                    target.format(),
                    target.format().ticks(audio.firstFrame(target.format())),
                    frame -> listener.audio(track, frame)));
        }
    }

    /** Returns how long it all lasts. */
    public static long read(Footage footage, boolean video, Audio audio, Ffmpeg ffmpeg, Listener listener)
            throws IOException {
        FootageReader reader = new FootageReader(video, audio, ffmpeg, listener);
        for (Stretch stretch : footage.stretches()) {
            GopReader.readAll(
                    new SegmentReader(footage, footage.fromKeyframe(stretch, video), video, audio.targets(), ffmpeg),
                    Bytes.EMPTY,
                    reader.new Runs());
        }
        if (reader.end == 0) {
            throw new MissingFootageException("no frame lies in the range; make it at least one frame long", false);
        }
        reader.fillAudio(audio.marginFrames(), true);
        return reader.end;
    }

    /** @param complete whether all the audio that there will be has come */
    private void fillAudio(int framesBeyond, boolean complete) {
        for (int track = 0; track < aligners.size(); track++) {
            long until =
                    audio.offset() + end + audio.targets().get(track).format().ticks(framesBeyond);
            aligners.get(track)
                    .advance(
                            runShift + audio.offset(),
                            until,
                            complete || !heard.get(track) ? until : until - LATE_AUDIO_TICKS);
        }
    }

    private final class Runs implements GopReader.Listener {
        private boolean betweenRuns = true;
        private long lastBlank = -1;

        @Override
        public void audio(int track, List<AudioFrame> frames) {
            if (betweenRuns) {
                aligners.forEach(AudioAligner::discard);
                betweenRuns = false;
            }
            heard.set(track, !frames.isEmpty());
            aligners.get(track).offer(frames);
        }

        @Override
        public void gop(SourceGop gop, RangeWindow.Wanted wanted) throws IOException {
            Timestamps pts = wanted.pts();
            if (pts.isEmpty()) {
                previous = null;
                return;
            }
            place(wanted.start(), wanted.end());
            if (!video) {
                listener.reached(end - LATE_AUDIO_TICKS);
                return;
            }
            listener.gop(new Gop(
                    gop.origin(pts.first(), pts.last()),
                    probe.video(gop),
                    gop.key().kind(),
                    previous != null && previous.matches(gop.coding()),
                    Timestamps.ofFrames(gop.frames()),
                    pts,
                    Timestamps.of(pts.stream().map(time -> Math.max(time, wanted.start()) + runShift)),
                    end,
                    wanted.start() + runShift,
                    wanted.start() - pts.first(),
                    gop.sets(),
                    gop.frames()));
            previous = gop.coding();
        }

        @Override
        public void blank(long start, long until) throws IOException {
            place(start, until);
            lastBlank = start + runShift;
            if (video) {
                listener.gop(Gop.ofImage(null, false, Timestamps.of(LongStream.of(lastBlank)), end));
            }
        }

        /** Gives a stretch of the run its place, and fills in the audio up to its end. */
        private void place(long start, long until) {
            // Audio may lag so far behind that the first picture would come before the black that precedes it.
            runShift = placed && start + runShift > lastBlank ? runShift : end - start;
            placed = true;
            end = Math.max(end, until + runShift);
            fillAudio(0, false);
        }

        @Override
        public void endOfRun() {
            if (placed) {
                fillAudio(0, true);
            } else {
                aligners.forEach(AudioAligner::discard);
            }
            placed = false;
            previous = null;
            betweenRuns = true;
        }
    }
}
