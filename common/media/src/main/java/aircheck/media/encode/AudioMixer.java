package aircheck.media.encode;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.Ticks;
import aircheck.media.container.AdtsFile;
import aircheck.media.footage.VideoFile;
import aircheck.media.plan.PartTimeline;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import aircheck.model.edit.Finish;
import aircheck.model.edit.Part;
import aircheck.model.edit.Source;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongToDoubleFunction;

/**
 * One audio track of the finished video, as AAC on one gapless clock. The archive's frames are copied wherever one part
 * plays unchanged. Each stretch that changes is mixed and encoded in one go, whatever the picture's chunks are.
 */
public final class AudioMixer {
    private static final int FRAME = AudioFormat.SAMPLES_PER_FRAME;

    /** Frames overlap their neighbours, so a stretch is mixed with this many more on each side. */
    public static final int MARGIN = 2;

    private static final int BITS_PER_CHANNEL = 112_000;

    /** The loudness that ffmpeg reports for silence. */
    private static final double SILENT_LUFS = -70;

    private final List<PartTimeline> parts;
    private final Finish finish;
    private final Map<Part, VideoFile> videos;
    private final Optional<Path> soundtrack;
    private final AudioFormat format;
    private final AudioSpool.Track spool;
    private final BitSet changed = new BitSet();
    private final int frames;

    public AudioMixer(
            List<PartTimeline> parts,
            Finish finish,
            Map<Part, VideoFile> videos,
            Optional<Path> soundtrack,
            AudioFormat format,
            AudioSpool.Track spool) {
        this.parts = parts;
        this.finish = finish;
        this.videos = videos;
        this.soundtrack = soundtrack;
        this.format = format;
        this.spool = spool;
        PartTimeline last = parts.get(parts.size() - 1);
        frames = Math.max(1, place(last.offset() + last.length()));
        for (PartTimeline timeline : parts) {
            long end = timeline.offset() + timeline.length();
            mark(
                    timeline.offset(),
                    timeline.offset() + Ticks.ceiling(timeline.part().fadeIn()));
            mark(end - Ticks.ceiling(timeline.part().fadeOut()), end);
            mark(timeline.nextOffset(), end);
            if (finish.soundtrack() != null
                    || finish.loudness() != null
                    || timeline.part().source() instanceof Source.Clip) {
                mark(timeline.offset(), end);
            }
        }
    }

    public Duration encoded() {
        return Ticks.toDuration(format.ticks(changed.cardinality()));
    }

    /** Writes it as ADTS. */
    public void writeTo(Path file, Ffmpeg ffmpeg) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
            int from = 0;
            while (from < frames) {
                int next = changed.get(from) ? changed.nextClearBit(from) : changed.nextSetBit(from);
                int to = next < 0 ? frames : next;
                if (changed.get(from)) {
                    encode(from, to, file, out, ffmpeg);
                } else {
                    copy(from, to, out);
                }
                from = to;
            }
        }
    }

    /** With a frame more on each side, so that copied and encoded frames meet where the sound is the same in both. */
    private void mark(long fromTicks, long toTicks) {
        if (toTicks > fromTicks) {
            changed.set(
                    Math.min(frames, Math.max(0, place(fromTicks) - MARGIN)),
                    Math.min(frames, place(toTicks) + MARGIN));
        }
    }

    private void copy(int from, int to, OutputStream out) throws IOException {
        for (PartTimeline timeline : parts) {
            int end =
                    timeline.part().equals(parts.get(parts.size() - 1).part()) ? frames : place(timeline.nextOffset());
            if (Math.max(from, place(timeline.offset())) < Math.min(to, end)) {
                spool.write(timeline.part(), format, Math.max(from, place(timeline.offset())), Math.min(to, end), out);
            }
        }
    }

    private void encode(int from, int to, Path beside, OutputStream out, Ffmpeg ffmpeg) throws IOException {
        Path encoded = beside.resolveSibling("encoded.aac");
        try (PcmMix mix = new PcmMix(
                beside.resolveSibling("mix.pcm"),
                format,
                (long) (from - MARGIN) * FRAME,
                (long) (to + MARGIN) * FRAME)) {
            Finish.Soundtrack music = finish.soundtrack();
            for (int i = 0; i < parts.size() && (music == null || !music.replaces()); i++) {
                add(i, from - MARGIN, to + MARGIN, mix, ffmpeg);
            }
            if (music != null) {
                List<String> decoder = Arguments.join(
                        VideoFile.seeking(soundtrack.orElseThrow(), 0),
                        List.of("-map", "0:a:0", "-t", Arguments.seconds(format.ticks(frames))));
                mix.add(decoder, Ffmpeg.Feed.NONE, 0, sample -> music.volume(), ffmpeg);
            }
            ffmpeg.text(Arguments.join(
                    mix.input(),
                    List.of(
                            "-af",
                            levelling(mix, ffmpeg),
                            "-c:a",
                            "aac",
                            "-aac_coder",
                            "fast",
                            "-b:a",
                            Integer.toString(BITS_PER_CHANNEL * format.channels()),
                            "-f",
                            "adts",
                            "-y",
                            "file:" + encoded)));
            try (AdtsFile in = new AdtsFile(encoded)) {
                // The encoder puts one frame before its input.
                for (int place = from - MARGIN - 1; place < to; place++) {
                    Bytes frame = in.next().orElseThrow(() -> new IOException("the sound came out too short"));
                    if (place >= from) {
                        out.write(Aac.adts(format, frame));
                    }
                }
            }
        } finally {
            Files.deleteIfExists(encoded);
        }
    }

    private void add(int index, int from, int to, PcmMix mix, Ffmpeg ffmpeg) throws IOException {
        PartTimeline timeline = parts.get(index);
        long start = sample(timeline.offset());
        long end = sample(timeline.offset() + timeline.length());
        if (end <= (long) from * FRAME || start >= (long) to * FRAME) {
            return;
        }
        long fadeIn = sample(Ticks.ceiling(timeline.part().fadeIn()));
        long fadeOut = sample(Ticks.ceiling(timeline.part().fadeOut()));
        long crossIn = index == 0
                ? 0
                : sample(parts.get(index - 1).offset() + parts.get(index - 1).length()) - start;
        long crossOut = end - sample(timeline.nextOffset());
        LongToDoubleFunction gain = at -> ramp(at - start, fadeIn)
                * ramp(at - start, crossIn)
                * ramp(end - 1 - at, fadeOut)
                * ramp(end - 1 - at, crossOut);
        if (timeline.part().source() instanceof Source.Archived) {
            long first = Math.max(from, start / FRAME) - 1;
            long last = Math.min(to, end / FRAME + 1);
            mix.add(
                    List.of("-f", "aac", "-i", "pipe:0"),
                    in -> spool.write(timeline.part(), format, first, last + 1, in),
                    first * FRAME,
                    gain,
                    ffmpeg);
        } else if (videos.containsKey(timeline.part())
                && videos.get(timeline.part()).audio().isPresent()) {
            VideoFile video = videos.get(timeline.part());
            long origin = video.firstPts();
            String filters = "atrim=start=" + Arguments.seconds(origin) + ",asetpts=PTS-(" + Arguments.seconds(origin)
                    + ")/TB,aresample=" + format.sampleRate()
                    + ":async=1:first_pts=0:min_hard_comp=0.02,atrim=end_sample=" + (end - start);
            mix.add(
                    Arguments.join(
                            List.of("-copyts"),
                            VideoFile.seeking(video.file(), origin - Ticks.PER_SECOND),
                            List.of("-map", "0:a:0", "-af", filters)),
                    Ffmpeg.Feed.NONE,
                    start,
                    gain,
                    ffmpeg);
        }
    }

    /** The first pass measures. The second is one fixed gain, with a limiter for any peak that it would push over -1.5 dB. */
    private String levelling(PcmMix mix, Ffmpeg ffmpeg) throws IOException {
        if (finish.loudness() == null) {
            return "anull";
        }
        String readings = ffmpeg.text(Arguments.join(
                mix.input(),
                List.of("-af", "ebur128=metadata=1,ametadata=print:key=lavfi.r128.I:file=-", "-f", "null", "-")));
        double measured = readings.contains("I=")
                ? Double.parseDouble(
                        readings.substring(readings.lastIndexOf('=') + 1).strip())
                : SILENT_LUFS;
        return measured <= SILENT_LUFS
                ? "anull"
                : String.format(
                        Locale.ROOT,
                        "volume=%.2fdB,alimiter=limit=0.84:level=0:latency=1",
                        finish.loudness() - measured);
    }

    /** Silent before its start, and then rising evenly to 1. */
    private static double ramp(long since, long length) {
        return since < 0 ? 0 : since >= length ? 1 : (double) since / (double) length;
    }

    private long sample(long ticks) {
        return (ticks * format.sampleRate() + Ticks.PER_SECOND / 2) / Ticks.PER_SECOND;
    }

    /** The frame whose start is nearest. */
    private int place(long ticks) {
        return (int) ((sample(ticks) + FRAME / 2) / FRAME);
    }
}
