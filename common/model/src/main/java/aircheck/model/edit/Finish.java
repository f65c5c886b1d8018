package aircheck.model.edit;

import aircheck.model.Rectangle;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is done to a whole edit. Null leaves a thing as the footage has it.
 *
 * @param prefix goes before a setting's name in a message
 * @param captions an SRT or WebVTT file
 * @param loudness in LUFS
 */
public record Finish(
        String prefix,
        @Nullable Integer width,
        @Nullable Integer height,
        @Nullable FrameRate fps,
        @Nullable Rectangle crop,
        @Nullable Look look,
        @Nullable String captions,
        @Nullable Soundtrack soundtrack,
        @Nullable Double loudness) {
    public static final Finish NONE = new Finish("", null, null, null, null, null, null, null, null);

    /** @param volume a factor */
    public record Soundtrack(String src, boolean replaces, double volume) {}

    boolean isNone() {
        return Stream.of(width, height, fps, crop, look, captions, soundtrack, loudness)
                .allMatch(Objects::isNull);
    }
}
