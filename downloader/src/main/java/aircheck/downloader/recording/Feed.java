package aircheck.downloader.recording;

import static java.util.Objects.requireNonNull;

import aircheck.downloader.fetch.Web;
import aircheck.downloader.playlist.MediaPlaylist;
import aircheck.downloader.playlist.UnrecordableException;
import aircheck.downloader.source.Source;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One set of playlist addresses, from the time that they were given out. */
final class Feed {
    private final Web web;
    private final Source.Location location;
    private final Instant opened;
    private final @Nullable SoundRendition sound;

    Feed(Web web, Source.Location location, Instant opened) {
        this.web = web;
        this.location = location;
        this.opened = opened;
        sound = location.sound() == null ? null : new SoundRendition(web);
    }

    Instant opened() {
        return opened;
    }

    @Nullable
    SoundRendition sound() {
        return sound;
    }

    MediaPlaylist load() throws IOException, InterruptedException {
        MediaPlaylist video = load(location.video());
        if (sound == null) {
            return video;
        }
        MediaPlaylist soundPlaylist = load(requireNonNull(location.sound()));
        sound.update(video, soundPlaylist);
        return new MediaPlaylist(video.entries(), video.ended() && soundPlaylist.ended());
    }

    private MediaPlaylist load(URI address) throws IOException, InterruptedException {
        if (web.playlist(Web.request(address).build()) instanceof MediaPlaylist media) {
            return media;
        }
        throw new UnrecordableException("a master playlist came where a media playlist belongs");
    }
}
