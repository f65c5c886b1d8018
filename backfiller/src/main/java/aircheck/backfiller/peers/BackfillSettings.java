package aircheck.backfiller.peers;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What is copied, and from whom. Each is also an {@code AIRCHECK_*} variable. */
@ConfigMapping(prefix = "aircheck")
public interface BackfillSettings {
    /** Peers' addresses, with white space or commas between them. */
    Optional<String> peer();

    /** A file of peers that is watched for changes; by default {@code peers.txt} in the data folder. */
    Optional<Path> peersFile();

    /** The token for peers that are private. */
    Optional<String> peerToken();

    /** The only channels to copy. */
    Optional<Set<String>> backfillChannels();

    /** The only qualities to copy; {@code chat} is one. */
    Optional<Set<String>> backfillQualities();

    /** Copy nothing from before this time or age. */
    Optional<String> backfillSince();

    /** Copy nothing from after this time or age. */
    Optional<String> backfillUntil();

    /** Folders to copy besides the channels, the emotes and the media. */
    Optional<List<String>> backfillExtras();

    /** The most bytes a second to fetch from all peers together. */
    Optional<String> backfillRate();

    /** The downloader's own address. */
    @WithDefault("http://127.0.0.1:8081")
    URI downloaderUrl();
}
