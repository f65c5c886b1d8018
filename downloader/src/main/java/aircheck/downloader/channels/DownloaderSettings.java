package aircheck.downloader.channels;

import aircheck.model.StreamId;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.List;
import java.util.Optional;

/** What to record. Each is also an {@code AIRCHECK_*} variable. */
@ConfigMapping(prefix = "aircheck")
public interface DownloaderSettings {

    /** The qualities of each Twitch channel that names none of its own. */
    @WithDefault(StreamId.SOURCE)
    List<String> qualities();

    /** The command that finds YouTube's playlists. */
    @WithDefault("yt-dlp")
    String ytDlp();

    /** Request headers for the configured channels, as lines of {@code CHANNEL NAME: VALUE}. */
    Optional<String> headers();
}
