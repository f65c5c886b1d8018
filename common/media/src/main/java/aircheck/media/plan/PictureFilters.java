package aircheck.media.plan;

import aircheck.media.codec.ColorFormat;
import aircheck.media.codec.FieldOrder;
import aircheck.media.codec.HdrMetadata;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** ffmpeg's filters that bring a picture from one format into another. Each result is empty or begins with a comma. */
public final class PictureFilters {
    /** An image, as a browser shows it. */
    private static final VideoFormat SRGB = VideoFormat.of(VideoCodec.OTHER, 0, 0)
            .withColor(ColorFormat.of(true, ColorFormat.BT709, ColorFormat.BT709, 0), HdrMetadata.NONE);

    private static final String PRECISE = ":flags=bicubic+accurate_rnd+full_chroma_int+full_chroma_inp";

    private final Set<ColorLut> luts = new LinkedHashSet<>();

    /** The tables that the filters so far need in ffmpeg's folder. */
    public List<ColorLut> luts() {
        return List.copyOf(luts);
    }

    /** Makes it a picture for a browser: progressive, upright and SDR, in RGB. */
    public String toRgb(VideoFormat from) {
        String matrix = from.color().matrix() == ColorFormat.UNSPECIFIED ? "auto" : matrix(from);
        Optional<ColorLut> lut = ColorLut.between(from, ColorFormat.HD);
        return deinterlaced(from) + turned(from.rotation()) + ",scale=in_color_matrix=" + matrix + ":in_range="
                + range(from) + lut.map(this::through).orElse("") + ",format=rgb24";
    }

    /** Changes the samples, and their range, matrix, primaries and transfer function, but not the size. */
    String converted(VideoFormat from, VideoFormat to) {
        boolean bothUntagged =
                from.color().matrix() == ColorFormat.UNSPECIFIED && to.color().matrix() == ColorFormat.UNSPECIFIED;
        String in = "in_color_matrix=" + matrix(bothUntagged ? to : from) + ":in_range=" + range(from);
        String out = "out_color_matrix=" + matrix(to) + ":out_range=" + range(to);
        String fields = from.isInterlaced() && to.isInterlaced() ? ":interl=1" : "";
        Optional<ColorLut> lut = ColorLut.between(from, to.color());
        String steps = lut.isPresent()
                ? ",scale=" + in + fields + through(lut.get()) + ",scale=" + out + fields
                : ",scale=" + in + ":" + out + fields
                        + (bothUntagged || matrix(from).equals(matrix(to)) ? "" : PRECISE);
        return steps + ",format=" + to.pixelFormat() + tags(to);
    }

    /** @param pixelFormat ffmpeg's name for the samples of the result */
    String fromImage(VideoFormat to, String pixelFormat) {
        return ColorLut.between(SRGB, to.color())
                        .map(lut -> ",format=gbrap16le" + lookUp(lut))
                        .orElse("") + ",scale=out_color_matrix=" + matrix(to) + ":out_range=" + range(to) + ",format="
                + pixelFormat + tags(to);
    }

    /** Wraps filters that work on RGB, which ffmpeg by itself would leave by the wrong matrix. */
    static String inRgb(VideoFormat format, String filters) {
        return ",scale=in_color_matrix=" + matrix(format) + ",format=gbrp," + filters + ",scale=out_color_matrix="
                + matrix(format) + ":out_range=" + range(format) + ",format=" + format.pixelFormat() + tags(format);
    }

    static String deinterlaced(VideoFormat from) {
        return from.isInterlaced()
                ? ",yadif=mode=send_frame:parity=" + (from.fieldOrder() == FieldOrder.TOP_FIRST ? "tff" : "bff")
                        + ",settb=1/" + Ticks.PER_SECOND
                : "";
    }

    static String turned(int clockwiseDegrees) {
        return switch (Math.floorMod(clockwiseDegrees, 360)) {
            case 90 -> ",transpose=clock";
            case 180 -> ",hflip,vflip";
            case 270 -> ",transpose=cclock";
            default -> "";
        };
    }

    /** Letterboxes one picture into another, by their shapes as they are shown. */
    static String fitted(VideoFormat from, VideoFormat to) {
        double shape = from.width()
                * from.pixelAspect().ratio()
                / from.height()
                / to.pixelAspect().ratio();
        // A pixel or two of difference is rounding, and gets no bar.
        int width = to.height() * shape >= to.width() - 2
                ? to.width()
                : Math.max(2, (int) Math.round(to.height() * shape / 2) * 2);
        int height = to.width() / shape >= to.height() - 2
                ? to.height()
                : Math.max(2, (int) Math.round(to.width() / shape / 2) * 2);
        return ",scale=" + width + ":" + height
                + (width == to.width() && height == to.height()
                        ? ""
                        : ",pad=" + to.width() + ":" + to.height() + ":-1:-1")
                + pixelAspect(to);
    }

    static String pixelAspect(VideoFormat format) {
        return ",setsar=" + format.pixelAspect().width() + "/"
                + format.pixelAspect().height() + ":max=65535";
    }

    /** Says what the samples mean, without changing them. Newer versions of ffmpeg convert by these tags. */
    static String tags(VideoFormat format) {
        ColorFormat color = format.color();
        return ",setparams=range=" + range(format) + ":color_primaries=" + color.primaries() + ":color_trc="
                + color.transfer() + ":colorspace=" + color.matrix();
    }

    private String through(ColorLut lut) {
        return ":out_range=pc" + PRECISE + ",format=gbrp16le" + lookUp(lut);
    }

    private String lookUp(ColorLut lut) {
        luts.add(lut);
        return ",lut3d=file=" + lut.fileName();
    }

    /** Players take untagged HD to be BT.709, and anything smaller BT.601. */
    private static String matrix(VideoFormat format) {
        return switch (format.color().matrix()) {
            case ColorFormat.BT709 -> "bt709";
            case 4 -> "fcc";
            case 5, ColorFormat.BT601 -> "bt601";
            case 7 -> "smpte240m";
            case ColorFormat.BT2020, 10 -> "bt2020";
            default -> format.color().isHdr() ? "bt2020" : format.height() >= 720 ? "bt709" : "bt601";
        };
    }

    private static String range(VideoFormat format) {
        return format.color().fullRange() ? "pc" : "tv";
    }
}
