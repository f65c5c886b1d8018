package aircheck.downloader.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import aircheck.downloader.fetch.HlsClient;
import aircheck.model.InvalidInputException;
import aircheck.model.playlist.UnrecordableException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A YouTube live stream. Only yt-dlp keeps up with how YouTube gives out its playlists, so it is asked. */
public final class YoutubeSource implements Source {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final int LONGEST_OUTPUT = 1 << 16;

    /** YouTube's addresses last about six hours. */
    private static final Duration RENEW_AFTER = Duration.ofHours(4);

    /** yt-dlp exits with 1 for everything, so its words are all there is to go by. */
    private static final Pattern OFF_THE_AIR =
            Pattern.compile("(?i)not currently live|will begin|premieres in|has ended|is offline");

    private final HlsClient client;
    private final String command;
    private final URI page;

    public YoutubeSource(HlsClient client, String command, URI page) {
        this.client = client;
        this.command = command;
        this.page = page;
    }

    @Override
    public List<Location> locate(String quality) throws IOException, InterruptedException {
        return new UrlSource(client, playlistAddress()).locate(quality);
    }

    @Override
    public Optional<Duration> renewAfter() {
        return Optional.of(RENEW_AFTER);
    }

    private URI playlistAddress() throws IOException, InterruptedException {
        Process process = start();
        try {
            if (!process.waitFor(PATIENCE.toSeconds(), SECONDS)) {
                throw new IOException("yt-dlp did not answer in " + PATIENCE.toSeconds() + " s");
            }
            String output = new String(process.getInputStream().readNBytes(LONGEST_OUTPUT), UTF_8).strip();
            Optional<String> address =
                    output.lines().filter(line -> line.matches("https?://\\S+")).findFirst();
            if (process.exitValue() == 0 && address.isPresent()) {
                return new URI(address.get());
            }
            if (process.exitValue() == 0 || OFF_THE_AIR.matcher(output).find()) {
                throw new OfflineException("yt-dlp finds no live stream there");
            }
            throw new IOException("yt-dlp failed: "
                    + InvalidInputException.printable(output.substring(output.lastIndexOf('\n') + 1)));
        } catch (URISyntaxException malformed) {
            throw new IOException("yt-dlp gave a malformed address", malformed);
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    private Process start() throws UnrecordableException {
        List<String> arguments = List.of(
                command,
                "--no-warnings",
                "--no-playlist",
                "--match-filter",
                "is_live",
                "--format",
                "best*[protocol^=m3u8]",
                "--print",
                "%(manifest_url,url)s",
                "--",
                page.toString());
        try {
            Process process =
                    new ProcessBuilder(arguments).redirectErrorStream(true).start();
            process.getOutputStream().close();
            return process;
        } catch (IOException missing) {
            throw new UnrecordableException(
                    "YouTube channels need yt-dlp, and '" + command + "' could not be started; install it on the PATH");
        }
    }
}
