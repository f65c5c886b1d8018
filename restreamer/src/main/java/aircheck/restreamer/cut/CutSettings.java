package aircheck.restreamer.cut;

import aircheck.restreamer.requests.Places;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;

/** Each is also an {@code AIRCHECK_*} variable. */
@ConfigMapping(prefix = "aircheck")
public interface CutSettings {
    /** How many cuts may run at once. Frames and waveforms have as many places again. */
    @WithDefault("8")
    int maxCuts();

    default Places places(String work) {
        return new Places(
                maxCuts(),
                "This node is making " + maxCuts() + " " + work
                        + " already; try again soon, or raise AIRCHECK_MAX_CUTS");
    }
}
