package aircheck.media.cut;

import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import aircheck.media.process.Ffmpeg;
import aircheck.model.ContentHash;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Re-encodes the excerpts of one cut, several at a time. */
final class Encoders {
    /** Shared by all cuts, which bounds the number of encoders on the machine. */
    private static final ExecutorService POOL =
            Executors.newFixedThreadPool(Math.max(2, Runtime.getRuntime().availableProcessors() / 2), task -> {
                Thread thread = new Thread(task, "cut-encoder");
                thread.setDaemon(true);
                return thread;
            });

    /** Frames that will be ready soon, on the excerpt's own clock. */
    record Job(Future<List<Frame>> frames, int inputBytes) {}

    private final Ffmpeg ffmpeg;
    private final VideoFormat target;

    /** Jobs that were begun before their turn, by the hash of all that goes into them. */
    private final Map<String, Job> early = new HashMap<>();

    Encoders(Ffmpeg ffmpeg, VideoFormat target) {
        this.ffmpeg = ffmpeg;
        this.target = target;
    }

    /** Begins an edge that {@link #begin} will be asked for later. */
    void beginEarly(Excerpt excerpt) throws IOException {
        byte[] input = excerpt.transportStream();
        List<String> arguments = arguments(excerpt, Encoding.EDGE);
        early.put(ContentHash.of(input) + arguments, submit(arguments, input));
    }

    Job begin(Excerpt excerpt, Encoding encoding) throws IOException {
        byte[] input = excerpt.transportStream();
        List<String> arguments = arguments(excerpt, encoding);
        Job begun = early.isEmpty() ? null : early.remove(ContentHash.of(input) + arguments);
        return begun != null ? begun : submit(arguments, input);
    }

    private Job submit(List<String> arguments, byte[] input) {
        return new Job(POOL.submit(() -> frames(ffmpeg.collect(arguments, out -> out.write(input)))), input.length);
    }

    private static List<Frame> frames(byte[] output) throws DamagedMediaException {
        return output.length == 0 ? List.of() : Media.parse(output).frames();
    }

    private List<String> arguments(Excerpt excerpt, Encoding encoding) {
        String size = target.width() + ":" + target.height();
        boolean sameSize =
                excerpt.format().width() == target.width() && excerpt.format().height() == target.height();
        String fit = "scale=" + size + ":force_original_aspect_ratio=decrease:force_divisible_by=2,pad=" + size
                + ":-1:-1,setsar=1";
        return Encoding.join(
                excerpt.decoderArguments(sameSize ? "null" : fit),
                List.of("-pix_fmt", target.pixelFormat()),
                encoding.arguments(target.codec(), excerpt.reorderDepth()),
                Encoding.EXACT_TIMES,
                Encoding.TS_OUTPUT);
    }
}
