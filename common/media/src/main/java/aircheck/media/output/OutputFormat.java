package aircheck.media.output;

import aircheck.media.codec.VideoFormat;
import aircheck.media.container.Mp4Metadata;
import aircheck.media.container.Muxer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a finished video is.
 *
 * @param video null if it has no pictures
 * @param opus whether the audio becomes Opus
 * @param expectedSamples about how many frames all its tracks have together
 */
public record OutputFormat(
        Container container,
        @Nullable VideoFormat video,
        List<Muxer.Audio> audio,
        boolean opus,
        Mp4Metadata metadata,
        long expectedSamples) {}
