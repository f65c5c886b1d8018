package aircheck.downloader.fetch;

import aircheck.model.RequestHeaders;
import aircheck.model.playlist.MasterPlaylist;
import aircheck.model.playlist.MediaPlaylist;
import aircheck.model.playlist.Playlist;
import aircheck.model.playlist.Resource;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Decides which servers get a channel's headers: its own, and those that their playlists name. A server that is
 * reached only by a redirect gets just those that a browser would send to anyone.
 */
final class ChannelHeaders {
    private static final int MAX_SERVERS = 256;
    private static final Pattern FOR_ANYONE = Pattern.compile("(?i)referer|origin|user-agent|accept|accept-language");

    private final RequestHeaders headers;
    private final Set<String> trusted = new LinkedHashSet<>();

    ChannelHeaders(RequestHeaders headers) {
        this.headers = headers;
    }

    /** Whether a redirect stays on the same server, perhaps moving to its TLS port. */
    static boolean isSameServer(URI from, URI to) {
        return server(from).equals(server(to))
                || (from.getHost().equalsIgnoreCase(to.getHost())
                        && from.getPort() < 0
                        && to.getPort() < 0
                        && isSecure(to));
    }

    static boolean isSecure(URI address) {
        return address.getScheme().equalsIgnoreCase("https");
    }

    synchronized void trust(URI address) {
        String server = server(address);
        trusted.remove(server);
        trusted.add(server);
        if (trusted.size() > MAX_SERVERS) {
            trusted.remove(trusted.iterator().next());
        }
    }

    synchronized void redirected(URI from, URI to) {
        if (trusted.contains(server(from)) && isSameServer(from, to)) {
            trust(to);
        }
    }

    /** What came over TLS never makes the secrets go out in the clear. */
    synchronized void learn(Playlist playlist, URI from) {
        if (!headers.values().isEmpty() && trusted.contains(server(from))) {
            addresses(playlist)
                    .filter(named -> isSecure(named) || !isSecure(from))
                    .forEach(this::trust);
            trust(from);
        }
    }

    synchronized HttpRequest addTo(HttpRequest request) {
        boolean all = trusted.contains(server(request.uri()));
        HttpRequest.Builder with = HttpRequest.newBuilder(request, (name, value) -> true);
        headers.values().forEach((name, value) -> {
            if (all || FOR_ANYONE.matcher(name).matches()) {
                with.setHeader(name, value);
            }
        });
        return with.build();
    }

    private static Stream<URI> addresses(Playlist playlist) {
        if (playlist instanceof MasterPlaylist master) {
            return master.variants().stream()
                    .flatMap(variant -> Stream.of(variant.address(), variant.sound()))
                    .filter(Objects::nonNull);
        }
        return ((MediaPlaylist) playlist)
                .entries().stream()
                        .flatMap(entry -> Stream.of(entry.media(), entry.init()))
                        .filter(Objects::nonNull)
                        .flatMap(ChannelHeaders::addresses);
    }

    private static Stream<URI> addresses(Resource resource) {
        return resource.encryption() == null
                ? Stream.of(resource.address())
                : Stream.of(resource.address(), resource.encryption().key());
    }

    private static String server(URI address) {
        int port = address.getPort() >= 0 ? address.getPort() : isSecure(address) ? 443 : 80;
        return (address.getScheme() + "://" + address.getHost() + ":" + port).toLowerCase(Locale.ROOT);
    }
}
