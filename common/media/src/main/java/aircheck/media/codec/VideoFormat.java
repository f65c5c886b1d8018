package aircheck.media.codec;

import java.util.List;

/**
 * All that a stream says of its pictures.
 *
 * @param chroma as the standards number it: 0 grey, 1 for 4:2:0, 2 for 4:2:2, 3 for 4:4:4
 * @param rotation in degrees, by which a player turns the picture clockwise: 0, 90, 180 or 270
 */
public record VideoFormat(
        VideoCodec codec,
        int width,
        int height,
        int chroma,
        int bitDepth,
        PixelAspect pixelAspect,
        ColorFormat color,
        HdrMetadata hdr,
        FieldOrder fieldOrder,
        int rotation) {

    /** Progressive 8-bit 4:2:0 with square pixels, which says nothing of its colours. */
    public static VideoFormat of(VideoCodec codec, int width, int height) {
        return new VideoFormat(
                codec,
                width,
                height,
                1,
                8,
                PixelAspect.SQUARE,
                ColorFormat.UNTAGGED,
                HdrMetadata.NONE,
                FieldOrder.PROGRESSIVE,
                0);
    }

    /** The nearest quarter turn. */
    public static int quarterTurn(double clockwiseDegrees) {
        return Math.floorMod(Math.round(clockwiseDegrees / 90), 4) * 90;
    }

    /** Whether frames of both can stand in one track. HDR metadata may differ, since each keyframe brings its own. */
    public boolean matches(VideoFormat other) {
        return withColor(color, other.hdr).equals(other);
    }

    /** ffmpeg's name for the layout of the samples. */
    public String pixelFormat() {
        return List.of("gray", "yuv420p", "yuv422p", "yuv444p").get(chroma) + (bitDepth > 8 ? bitDepth + "le" : "");
    }

    public boolean isInterlaced() {
        return fieldOrder != FieldOrder.PROGRESSIVE;
    }

    /** The same picture, turned as a player turns it. */
    public VideoFormat upright() {
        return rotation % 180 == 0
                ? withRotation(0)
                : withSize(
                                height,
                                width,
                                new PixelAspect(/* width= */ pixelAspect.height(), /* height= */ pixelAspect.width()))
                        .withRotation(0);
    }

    /** As a viewer sees it: upright, and stretched to square pixels. */
    public VideoFormat displayed() {
        return withSize((int) Math.max(1, Math.round(width * pixelAspect.ratio())), height, PixelAspect.SQUARE)
                .upright();
    }

    /** Takes from a container's account whatever this one leaves unsaid. */
    public VideoFormat completedBy(VideoFormat declared) {
        return withSize(width, height, pixelAspect.equals(PixelAspect.SQUARE) ? declared.pixelAspect : pixelAspect)
                .withColor(
                        color.isTagged()
                                ? color
                                : declared.color
                                        .withFullRange(color.fullRange() || declared.color.fullRange())
                                        .withChromaLocation(color.chromaLocation()),
                        hdr.completedBy(declared.hdr))
                .withRotation(declared.rotation == 0 ? rotation : declared.rotation);
    }

    public VideoFormat withCodec(VideoCodec other) {
        return new VideoFormat(other, width, height, chroma, bitDepth, pixelAspect, color, hdr, fieldOrder, rotation);
    }

    public VideoFormat withSize(int newWidth, int newHeight, PixelAspect aspect) {
        return new VideoFormat(codec, newWidth, newHeight, chroma, bitDepth, aspect, color, hdr, fieldOrder, rotation);
    }

    public VideoFormat withSamples(int newChroma, int newBitDepth) {
        return new VideoFormat(
                codec, width, height, newChroma, newBitDepth, pixelAspect, color, hdr, fieldOrder, rotation);
    }

    public VideoFormat withColor(ColorFormat newColor, HdrMetadata newHdr) {
        return new VideoFormat(
                codec, width, height, chroma, bitDepth, pixelAspect, newColor, newHdr, fieldOrder, rotation);
    }

    public VideoFormat withFieldOrder(FieldOrder order) {
        return new VideoFormat(codec, width, height, chroma, bitDepth, pixelAspect, color, hdr, order, rotation);
    }

    public VideoFormat withRotation(int degrees) {
        return new VideoFormat(codec, width, height, chroma, bitDepth, pixelAspect, color, hdr, fieldOrder, degrees);
    }
}
