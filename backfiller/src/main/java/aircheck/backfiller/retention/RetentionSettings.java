package aircheck.backfiller.retention;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Optional;

/** Nothing is removed unless one of the first two is set. Each is also an {@code AIRCHECK_*} variable. */
@ConfigMapping(prefix = "aircheck")
public interface RetentionSettings {
    /** Remove hours that ended longer ago than this. */
    Optional<String> keepFor();

    /** Remove the oldest hours while less than this is free on the archive's disk. Scratch space counts as free. */
    Optional<String> keepFree();

    /** Only say what would be removed. */
    @WithDefault("false")
    boolean retentionDryRun();
}
