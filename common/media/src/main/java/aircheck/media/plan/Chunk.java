package aircheck.media.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoFormat;
import aircheck.media.footage.Origin;
import aircheck.media.footage.Passage;
import aircheck.model.ContentHash;
import aircheck.model.edit.FrameRate;
import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that decides one piece of encoded video. It is named by a hash of that, so a finished file can be found
 * again after a restart, and another node can make the same one.
 *
 * @param graph ffmpeg's filters, from the inputs in order to one open end
 * @param captions the script that the graph calls {@link #captionsFile}; may be empty
 * @param format of the result
 */
public record Chunk(
        List<Input> inputs,
        String graph,
        String captions,
        List<ColorLut> luts,
        int frames,
        VideoFormat format,
        FrameRate rate,
        int reorderDepth,
        Kind kind) {
    /** Where the clock of a result starts: late enough that no decoding time is negative. */
    public static final long START_TICKS = 10 * Ticks.PER_SECOND;

    private static final ObjectMapper JSON =
            new ObjectMapper().setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE);

    /** What its frames are to those of its first input. */
    public enum Kind {
        /** The same pictures, from less than a GOP. It is short and a whole cut waits for it, so it spends bits to save time. */
        EDGE,
        /** The same pictures in the video's format, with their times counted from {@link #START_TICKS}. */
        CONVERTED,
        /** One for one, with effects. */
        CHANGED,
        /** Dropped, repeated, blended or made from nothing. */
        RETIMED
    }

    /**
     * It is one of a passage, an image and a file.
     *
     * @param image the name of a PNG in the render's folder
     * @param file a video on the disk of the node that renders, and {@code identity} what it was then
     */
    public record Input(@Nullable Passage passage, String image, String file, String identity, long seekPts) {
        static Input of(Passage passage) {
            return new Input(passage, "", "", "", 0);
        }

        static Input ofImage(String name) {
            return new Input(null, name, "", "", 0);
        }

        static Input of(Origin.Filed filed) {
            return new Input(null, "", filed.file().toString(), filed.identity(), filed.seekPts());
        }
    }

    public static Chunk fromJson(byte[] json) throws IOException {
        return JSON.readValue(json, Chunk.class);
    }

    public static String captionsFile(String script) {
        return "captions-" + ContentHash.of(script.getBytes(UTF_8)) + ".ass";
    }

    public String toJson() {
        return JSON.valueToTree(this).toString();
    }

    /** Whether a result that lacks frames still says, by their times, which ones it has. */
    public boolean keepsSourceTimes() {
        return kind == Kind.EDGE || kind == Kind.CONVERTED;
    }

    /** Whether another node that has its segments could make it. An edge is made sooner than it is lent. */
    public boolean travels() {
        return kind != Kind.EDGE
                && !segments().isEmpty()
                && inputs.stream().allMatch(input -> input.file().isEmpty());
    }

    public List<String> segments() {
        return inputs.stream()
                .map(Input::passage)
                .filter(Objects::nonNull)
                .flatMap(passage -> passage.segments().stream())
                .distinct()
                .toList();
    }

    public List<String> images() {
        return inputs.stream()
                .map(Input::image)
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
    }
}
