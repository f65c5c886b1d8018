package aircheck.downloader.source;

import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.fetch.StatusException;
import aircheck.model.StreamId;
import aircheck.model.playlist.MasterPlaylist;
import aircheck.model.playlist.Playlist;
import aircheck.model.playlist.UnrecordableException;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** A master or media playlist at a fixed address. */
public final class UrlSource implements Source {
    private static final int MAX_LOCATIONS = 8;

    private final HlsClient client;
    private final URI address;

    public UrlSource(HlsClient client, URI address) {
        this.client = client;
        this.address = address;
    }

    @Override
    public List<Location> locate(String quality) throws IOException, InterruptedException {
        client.trust(address);
        try {
            return choose(client.playlist(HlsClient.request(address).build()), address, quality);
        } catch (StatusException refused) {
            throw refused.isNotFound()
                    ? new OfflineException("there is no playlist: " + refused.getMessage())
                    : refused;
        }
    }

    @Override
    public Optional<Duration> renewAfter() {
        return Optional.empty();
    }

    static List<Location> choose(Playlist playlist, URI address, String quality) throws UnrecordableException {
        if (playlist instanceof MasterPlaylist master) {
            return master.chooseWithBackups(quality).stream()
                    .map(variant -> new Location(variant.address(), variant.sound()))
                    .distinct()
                    .limit(MAX_LOCATIONS)
                    .toList();
        }
        if (!quality.equals(StreamId.SOURCE)) {
            throw new UnrecordableException(
                    "quality '" + quality + "' is not offered; a media playlist has only source");
        }
        return List.of(new Location(address, null));
    }
}
