package aircheck.media.plan;

import static java.util.Objects.requireNonNullElse;

import aircheck.media.codec.ColorFormat;
import aircheck.media.codec.FieldOrder;
import aircheck.media.codec.HdrMetadata;
import aircheck.media.codec.PixelAspect;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import aircheck.media.footage.FootageFormat;
import aircheck.media.footage.Gop;
import aircheck.media.footage.VideoFile;
import aircheck.model.Rectangle;
import aircheck.model.edit.Finish;
import aircheck.model.edit.FrameRate;
import aircheck.model.edit.Look;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The picture of the finished video.
 *
 * @param source the picture in whose pixels a crop counts
 * @param copies whether frames of its format may be copied
 * @param rate its usual one
 * @param reorderDepth of encoded frames. It is that of the copied ones, since some decoders size their buffer once, by
 *     the first frames, and drop a later frame that comes out of order.
 */
public record Canvas(
        VideoFormat format,
        VideoFormat source,
        @Nullable Rectangle crop,
        @Nullable Look look,
        boolean copies,
        FrameRate rate,
        int reorderDepth) {
    private static final int MAX_REORDER_DEPTH = 2;

    /**
     * @param firstFile stands in for footage, if there is none
     * @param keepsRotation whether the container can say that the picture is turned, and nothing is drawn on it
     */
    public static Canvas of(
            Finish finish, CutType type, FootageFormat footage, Optional<VideoFile> firstFile, boolean keepsRotation) {
        VideoFormat found = footage.video();
        VideoFormat own = encodable(
                found != null
                        ? (keepsRotation ? found : found.upright())
                        : firstFile
                                .map(file -> fullHd(file.format()))
                                .orElse(VideoFormat.of(VideoCodec.H264, 1920, 1080)));
        VideoFormat source = found != null
                ? own
                : firstFile.map(file -> encodable(file.format().displayed())).orElse(own);
        Rectangle crop = finish.crop();
        if (crop != null) {
            crop.requireInside(finish.prefix() + "crop", source.width(), source.height());
        }
        VideoFormat sized = sized(
                own, crop == null ? own : source.withSize(crop.width(), crop.height(), source.pixelAspect()), finish);
        FrameRate rate = requireNonNullElse(finish.fps(), footage.rate());
        boolean keepsPixels = crop == null
                && finish.look() == null
                && sized.equals(own)
                && (!own.isInterlaced() || rate.equals(footage.rate()));
        boolean copies = crop == null && finish.look() == null && (type == CutType.SMART || type == CutType.ROUGH);
        VideoFormat format = copies && keepsPixels ? own : reencoded(sized, type, finish.look() != null, keepsPixels);
        int depth = found != null
                ? footage.reorderDepth()
                : firstFile.stream()
                        .flatMap(file -> file.gops().stream())
                        .mapToInt(gop -> gop.stored().reorderDepth())
                        .max()
                        .orElse(0);
        boolean anyCopied = copies
                && (found != null
                        ? found.matches(format)
                        : firstFile
                                .filter(file -> file.format().matches(format))
                                .isPresent());
        return new Canvas(format, source, crop, finish.look(), copies, rate, anyCopied ? depth : MAX_REORDER_DEPTH);
    }

    boolean copies(Gop gop) {
        return copies && format.matches(gop.format());
    }

    /** Outside files alone set the colours, but not the size. */
    private static VideoFormat fullHd(VideoFormat file) {
        return VideoFormat.of(VideoCodec.H264, 1920, 1080)
                .withSamples(1, file.color().isHdr() ? 10 : 8)
                .withColor(file.color(), file.hdr());
    }

    /** The nearest format that our encoders can make. */
    private static VideoFormat encodable(VideoFormat format) {
        ColorFormat color = format.color();
        boolean rgb = color.matrix() == 0;
        boolean depthWorks = format.bitDepth() == 8
                || format.bitDepth() == 10
                || (format.bitDepth() == 12 && format.codec() == VideoCodec.HEVC);
        if (format.codec().hasNalUnits()
                && !rgb
                && depthWorks
                && (format.chroma() % 3 == 0 || format.width() % 2 + format.height() % 2 == 0)) {
            return format;
        }
        return format.withCodec(VideoCodec.H264)
                .withSize(even(format.width()), even(format.height()), format.pixelAspect())
                .withSamples(1, format.bitDepth() > 8 ? 10 : 8)
                .withColor(
                        rgb ? ColorFormat.of(false, color.primaries(), color.transfer(), ColorFormat.BT709) : color,
                        format.hdr())
                // Fields of 4:2:0 need a height that four divides.
                .withFieldOrder(format.height() % 4 == 0 ? format.fieldOrder() : FieldOrder.PROGRESSIVE);
    }

    /** A size that is asked for, or that a crop gives, has square pixels. */
    private static VideoFormat sized(VideoFormat own, VideoFormat shape, Finish finish) {
        if (finish.width() == null && finish.height() == null && finish.crop() == null) {
            return own;
        }
        double usualWidth = shape.width() * shape.pixelAspect().ratio();
        int width = finish.width() != null
                ? finish.width()
                : even(finish.height() == null ? usualWidth : finish.height() * usualWidth / shape.height());
        int height = finish.height() != null
                ? finish.height()
                : even(finish.width() == null ? shape.height() : finish.width() * (double) shape.height() / usualWidth);
        return own.withSize(width, height, PixelAspect.SQUARE);
    }

    /** HDR stays HDR, unless it is graded: the looks are made for SDR. */
    private static VideoFormat reencoded(VideoFormat format, CutType type, boolean graded, boolean keepsPixels) {
        boolean hdr = format.color().isHdr();
        VideoFormat plain = format.withCodec(type == CutType.WEBM ? VideoCodec.VP9 : VideoCodec.H264)
                .withSize(even(format.width()), even(format.height()), format.pixelAspect())
                .withSamples(1, hdr && !graded ? 10 : 8)
                .withFieldOrder(keepsPixels && type != CutType.WEBM ? format.fieldOrder() : FieldOrder.PROGRESSIVE);
        return hdr && graded ? plain.withColor(ColorFormat.HD, HdrMetadata.NONE) : plain;
    }

    private static int even(double pixels) {
        return Math.max(2, (int) Math.floor(pixels + 0.5) / 2 * 2);
    }
}
