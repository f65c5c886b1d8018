package aircheck.restreamer.cut;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;

/** Each is also an {@code AIRCHECK_*} variable. */
@ConfigMapping(prefix = "aircheck")
public interface CutSettings {
    /** How many cuts may run at once. Frames and waveforms have as many places again. */
    @WithDefault("8")
    int maxCuts();
}
