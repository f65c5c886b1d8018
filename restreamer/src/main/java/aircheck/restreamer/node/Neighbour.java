package aircheck.restreamer.node;

import java.net.URI;
import java.util.List;

/**
 * Another service of this node.
 *
 * @param statusRoute what it says there is shown in the node's status under {@code statusKey}
 * @param routes the prefixes under {@code /api} that it owns
 */
record Neighbour(String name, URI address, String statusKey, String statusRoute, List<String> routes) {
    static List<Neighbour> all(NeighbourSettings settings) {
        return List.of(
                new Neighbour("downloader", settings.downloaderUrl(), "channels", "/api/channels", List.of("channels")),
                new Neighbour("chat-archiver", settings.chatArchiverUrl(), "chat", "/api/chat", List.of("chat")),
                new Neighbour(
                        "backfiller",
                        settings.backfillerUrl(),
                        "replication",
                        "/api/peers",
                        List.of("peers", "coverage", "tombstones", "pins", "retention")));
    }
}
