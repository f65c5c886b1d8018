package aircheck.restreamer.node;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.util.Optional;

/** Where the rest of the node is. Each is also an {@code AIRCHECK_*} variable. */
@ConfigMapping(prefix = "aircheck")
public interface NeighbourSettings {
    /** The downloader's own address. */
    @WithDefault("http://127.0.0.1:8081")
    URI downloaderUrl();

    /** The chat archiver's own address. */
    @WithDefault("http://127.0.0.1:8082")
    URI chatArchiverUrl();

    /** The backfiller's own address. */
    @WithDefault("http://127.0.0.1:8083")
    URI backfillerUrl();

    /** PostgreSQL's URL, with its login. */
    Optional<String> database();
}
