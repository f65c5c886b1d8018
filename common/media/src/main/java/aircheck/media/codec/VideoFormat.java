package aircheck.media.codec;

import java.util.List;

/**
 * What must be equal for two stretches of video to follow each other in one file.
 *
 * @param chroma as the standards number it: 0 grey, 1 for 4:2:0, 2 for 4:2:2, 3 for 4:4:4
 */
public record VideoFormat(VideoCodec codec, int width, int height, int chroma, int bitDepth) {
    /** Only ffmpeg can tell more about it. */
    public static final VideoFormat FOREIGN = new VideoFormat(VideoCodec.OTHER, 0, 0, 1, 8);

    /** ffmpeg's name for the layout of the samples. */
    public String pixelFormat() {
        return List.of("gray", "yuv420p", "yuv422p", "yuv444p").get(chroma) + (bitDepth > 8 ? bitDepth + "le" : "");
    }
}
