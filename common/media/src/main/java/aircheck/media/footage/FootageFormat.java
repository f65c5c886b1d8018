package aircheck.media.footage;

import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.VideoFormat;
import aircheck.model.edit.FrameRate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The format that most of some footage has, which a video of it has throughout.
 *
 * @param video null if it has no pictures
 * @param rate that of its first seconds
 * @param reorderDepth the deepest that was seen
 * @param parameterSets all that were seen with pictures of this format, the commonest first
 */
public record FootageFormat(
        @Nullable VideoFormat video,
        FrameRate rate,
        int reorderDepth,
        List<ParameterSets> parameterSets,
        boolean hasCaptions,
        List<AudioTarget> audio) {
    public static final FootageFormat NONE = new FootageFormat(null, FrameRate.THIRTY, 0, List.of(), false, List.of());
}
