package aircheck.downloader.source;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;

/** How Twitch is reached. Each is also an {@code AIRCHECK_TWITCH_*} variable. */
@ConfigMapping(prefix = "aircheck.twitch")
public interface TwitchSettings {
    /** Where playback tokens come from. */
    @WithDefault("https://gql.twitch.tv/gql")
    URI gqlUrl();

    /** Where master playlists come from. */
    @WithDefault("https://usher.ttvnw.net")
    URI usherUrl();

    /** The {@code auth-token} cookie of a signed-in browser. Some qualities need it, and with Turbo it removes ads. */
    Optional<String> oauthToken();

    /** The codecs to ask for. With {@code av1,h265,h264} larger pictures may be offered. */
    @WithDefault("h264")
    String codecs();

    /** Playlist addresses last 24 hours. */
    @WithDefault("20h")
    Duration renewAfter();
}
