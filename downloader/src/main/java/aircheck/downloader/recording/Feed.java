package aircheck.downloader.recording;

import aircheck.downloader.fetch.Fetched;
import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.fetch.MemoryBody;
import aircheck.downloader.source.Source;
import aircheck.model.playlist.MediaPlaylist;
import aircheck.model.playlist.Playlist;
import aircheck.model.playlist.UnrecordableException;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The playlist addresses of one variant, from the time that they were given out. */
final class Feed {
    private final RecorderContext context;
    private final List<Source.Location> locations;
    private final int variant;
    private final Instant opened;
    private final @Nullable SoundRendition sound;
    private volatile String version = "";

    /** @param variant which of the locations it follows */
    Feed(RecorderContext context, List<Source.Location> locations, int variant, Instant opened) {
        this.context = context;
        this.locations = locations;
        this.variant = variant;
        this.opened = opened;
        URI soundAddress = locations.get(variant).sound();
        sound = soundAddress == null ? null : new SoundRendition(context, soundAddress);
    }

    Instant opened() {
        return opened;
    }

    /** 0 for the primary. */
    int variant() {
        return variant;
    }

    boolean hasBackups() {
        return locations.size() > 1;
    }

    /** The other variants, beginning with the next. */
    List<Feed> backups() {
        return IntStream.range(1, locations.size())
                .mapToObj(step -> new Feed(context, locations, (variant + step) % locations.size(), opened))
                .toList();
    }

    /** Changes when the server says that the playlist was written again. */
    String version() {
        return version;
    }

    @Nullable
    SoundRendition sound() {
        return sound;
    }

    MediaPlaylist load() throws IOException, InterruptedException {
        HlsClient client = context.client();
        Fetched<MemoryBody> fetched =
                client.small(HlsClient.request(locations.get(variant).video()).build());
        MediaPlaylist video = media(client.playlist(fetched));
        version = fetched.version();
        if (sound != null) {
            sound.videoIs(video);
        }
        return video;
    }

    static MediaPlaylist media(Playlist playlist) throws UnrecordableException {
        if (playlist instanceof MediaPlaylist media) {
            return media;
        }
        throw new UnrecordableException("a master playlist came where a media playlist belongs");
    }
}
