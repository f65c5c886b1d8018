package aircheck.media.encode;

import static java.util.concurrent.TimeUnit.SECONDS;

import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.Media;
import aircheck.media.plan.Chunk;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import aircheck.model.InvalidInputException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A way to encode chunks. Those for hardware make 8-bit H.264 at about the quality of the software.
 *
 * @param setup arguments that go before the inputs
 * @param upload filters that bring a picture into the form that it takes
 */
public record Encoder(String name, List<String> setup, String upload, List<String> options) {
    public static final Encoder SOFTWARE = new Encoder("software", List.of(), "", List.of());

    /** The best first. */
    public static final List<Encoder> HARDWARE = List.of(
            hardware("nvenc", "-preset p5 -rc vbr -cq 19 -b:v 0 -profile:v high"),
            hardware("videotoolbox", "-q:v 70 -profile:v high"),
            hardware("amf", "-quality quality -rc cqp -qp_i 18 -qp_p 20 -qp_b 22"),
            hardware("qsv", "-preset medium -global_quality 19"),
            new Encoder(
                    "vaapi",
                    List.of("-vaapi_device", "/dev/dri/renderD128"),
                    "format=nv12,hwupload",
                    List.of("-c:v", "h264_vaapi", "-qp", "20")));

    private static Encoder hardware(String name, String options) {
        return new Encoder(
                name, List.of(), "format=nv12", List.of(("-c:v h264_" + name + " " + options).split(" ", -1)));
    }

    /** Whether hardware encoders can make pictures of this format. */
    public static boolean suitsHardware(VideoFormat format) {
        return format.codec() == VideoCodec.H264
                && format.chroma() == 1
                && format.bitDepth() == 8
                && !format.isInterlaced()
                && !format.color().fullRange();
    }

    /** Encodes one frame, since ffmpeg lists an encoder whether or not the machine has its hardware. Empty if that works. */
    public Optional<String> probe() {
        VideoFormat format = VideoFormat.of(VideoCodec.H264, 640, 360);
        try (Ffmpeg ffmpeg = new Ffmpeg()) {
            var unused = CompletableFuture.runAsync(ffmpeg::close, CompletableFuture.delayedExecutor(15, SECONDS));
            byte[] encoded = ffmpeg.collect(
                    Arguments.join(
                            setup,
                            List.of("-filter_complex", "color=s=640x360:d=1," + lastFilters(format), "-frames:v", "1"),
                            options,
                            Arguments.TS_OUTPUT),
                    Ffmpeg.Feed.NONE);
            return Media.parse(encoded).videoFormat() != null ? Optional.empty() : Optional.of("it made no picture");
        } catch (IOException failed) {
            if (String.valueOf(failed.getMessage()).matches(".*(Unrecognized option|Unknown encoder).*")) {
                return Optional.of("this ffmpeg does not have it");
            }
            return Optional.of(InvalidInputException.printable(String.valueOf(failed.getMessage())
                    .replaceFirst("^ffmpeg failed with status \\d+: (\\[[^]]*] )?", "")
                    .replaceFirst("\\.?;.*", "")));
        }
    }

    String lastFilters(VideoFormat format) {
        return upload.isEmpty() ? "format=" + format.pixelFormat() : upload;
    }

    List<String> arguments(Chunk chunk) {
        return options.isEmpty() ? SoftwareSettings.of(chunk) : options;
    }
}
