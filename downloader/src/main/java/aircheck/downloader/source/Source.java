package aircheck.downloader.source;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a channel's playlists come from. */
public interface Source {
    /**
     * The addresses of one quality's media playlists.
     *
     * @param sound null if the video has its own
     */
    record Location(URI video, @Nullable URI sound) {}

    /**
     * The quality's location, and then those of its backups. It asks afresh each time, since addresses expire, and throws {@link OfflineException} if the channel is off the air.
     */
    List<Location> locate(String quality) throws IOException, InterruptedException;

    /** How long an address is used before a new one is sought. */
    Optional<Duration> renewAfter();

    /** Whether each address gets ads of its own, so that another may have the show meanwhile. */
    default boolean hasAdsPerAddress() {
        return false;
    }
}
