package aircheck.backfiller.soundness;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;

/** Each is also an {@code AIRCHECK_*} variable. */
@ConfigMapping(prefix = "aircheck")
public interface ScrubSettings {
    /** How many bytes a second the scrub reads; 0 turns it off. */
    @WithDefault("10MB")
    String scrubRate();
}
