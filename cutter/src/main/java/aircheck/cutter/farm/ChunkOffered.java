package aircheck.cutter.farm;

import aircheck.media.encode.Encoder;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * The message on {@code aircheck.render-chunks}. Readers ignore fields that they do not know.
 *
 * @param encoder its name, a slash and {@link #ENGINE}
 * @param segments the paths of the footage that a worker must have
 */
public record ChunkOffered(int version, String node, UUID render, String chunk, String encoder, List<String> segments) {
    static final String TOPIC = "aircheck.render-chunks";
    static final int VERSION = 1;

    /**
     * Counts the ways in which a chunk has been described. A cutter borrows only chunks of its own engine. One of 0.1.0 knows
     * of no engines, but it has no encoder with a slash in its name, and does not name an engine when it asks for a loan.
     */
    static final String ENGINE = "2";

    static String encoderName(Encoder encoder) {
        return encoder.name() + "/" + ENGINE;
    }

    /** Empty if the chunk is of another engine. */
    Optional<String> encoderOfThisEngine() {
        return encoder.endsWith("/" + ENGINE)
                ? Optional.of(encoder.substring(0, encoder.lastIndexOf('/')))
                : Optional.empty();
    }
}
