package aircheck.downloader.recording;

import static java.util.Objects.requireNonNull;

import aircheck.downloader.fetch.Fetched;
import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.fetch.MemoryBody;
import aircheck.downloader.source.Source;
import aircheck.model.playlist.MediaPlaylist;
import aircheck.model.playlist.Playlist;
import aircheck.model.playlist.UnrecordableException;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One set of playlist addresses, from the time that they were given out. */
final class Feed {
    private final HlsClient client;
    private final Source.Location location;
    private final Instant opened;
    private final @Nullable SoundRendition sound;
    private volatile String version = "";

    Feed(HlsClient client, Source.Location location, Instant opened) {
        this.client = client;
        this.location = location;
        this.opened = opened;
        sound = location.sound() == null ? null : new SoundRendition(client);
    }

    Instant opened() {
        return opened;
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
        Fetched<MemoryBody> fetched =
                client.small(HlsClient.request(location.video()).build());
        MediaPlaylist video = media(HlsClient.playlist(fetched));
        version = fetched.version();
        if (sound == null) {
            return video;
        }
        MediaPlaylist soundPlaylist = media(client.playlist(
                HlsClient.request(requireNonNull(location.sound())).build()));
        sound.update(video, soundPlaylist);
        return new MediaPlaylist(video.entries(), video.ended() && soundPlaylist.ended());
    }

    private static MediaPlaylist media(Playlist playlist) throws UnrecordableException {
        if (playlist instanceof MediaPlaylist media) {
            return media;
        }
        throw new UnrecordableException("a master playlist came where a media playlist belongs");
    }
}
