package aircheck.downloader.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.fetch.StatusException;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Twitch channel. Each call opens a new viewing session. */
public final class TwitchSource implements Source {
    private static final String PLAYER = "https://player.twitch.tv";
    private static final Pattern ERROR_CODE = Pattern.compile("\"error_code\"\\s*:\\s*\"(\\w{1,60})\"");

    private final HlsClient client;
    private final TwitchSettings settings;
    private final String channel;

    public TwitchSource(HlsClient client, TwitchSettings settings, String channel) {
        this.client = client;
        this.settings = settings;
        this.channel = channel;
    }

    /** Tries usher's second version, then its first, unless the second gave a verdict of its own on the channel. */
    @Override
    public List<Location> locate(String quality) throws IOException, InterruptedException {
        TwitchTokens.Token token = new TwitchTokens(client, settings).get(channel);
        try {
            return usher("/api/v2", token, quality);
        } catch (StatusException second) {
            if (ERROR_CODE.matcher(second.body()).find() && second.status() < 500) {
                throw verdict(second);
            }
            try {
                return usher("/api", token, quality);
            } catch (StatusException first) {
                throw verdict(first.isNotFound() ? second : first);
            }
        }
    }

    @Override
    public Optional<Duration> renewAfter() {
        return Optional.of(settings.renewAfter());
    }

    @Override
    public boolean hasAdsPerAddress() {
        return true;
    }

    private List<Location> usher(String version, TwitchTokens.Token token, String quality)
            throws IOException, InterruptedException {
        URI address = URI.create(
                settings.usherUrl().toString().replaceFirst("/$", "") + version + "/channel/hls/" + channel + ".m3u8"
                        + "?platform=web&allow_source=true&allow_audio_only=true&playlist_include_framerate=true&fast_bread=true"
                        + "&p=" + ThreadLocalRandom.current().nextInt(1_000_000)
                        + "&supported_codecs=" + URLEncoder.encode(settings.codecs(), UTF_8)
                        + "&sig=" + URLEncoder.encode(token.signature(), UTF_8)
                        + "&token=" + URLEncoder.encode(token.value(), UTF_8));
        client.trust(address);
        return UrlSource.choose(
                client.playlist(HlsClient.request(address)
                        .header("Origin", PLAYER)
                        .header("Referer", PLAYER)
                        .build()),
                address,
                quality);
    }

    private static IOException verdict(StatusException refused) {
        if (refused.isNotFound()) {
            return new OfflineException("Twitch says that the channel is offline");
        }
        Matcher code = ERROR_CODE.matcher(refused.body());
        return new IOException(
                "Twitch refused the playlist with " + refused.status() + (code.find() ? ": " + code.group(1) : ""),
                refused);
    }
}
