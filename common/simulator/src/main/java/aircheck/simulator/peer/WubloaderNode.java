package aircheck.simulator.peer;

import aircheck.archive.Archive;
import aircheck.model.Hour;
import aircheck.model.StreamId;
import aircheck.simulator.twitch.LoopbackServer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** Serves an archive through Wubloader's routes for replication, and no others. Its server takes further routes, for faults. */
public final class WubloaderNode implements AutoCloseable {
    private final Archive archive;
    private final LoopbackServer server = new LoopbackServer();
    private final List<String> downloads = new CopyOnWriteArrayList<>();

    public WubloaderNode(Archive archive) throws IOException {
        this.archive = archive;
        server.route("/files", exchange -> list(exchange, listing(exchange.getRequestURI())));
        server.route(
                "/extras/",
                exchange -> list(
                        exchange,
                        archive.filesUnder(
                                "dir", exchange.getRequestURI().getPath().substring("/extras/".length()))));
        server.route("/segments/", exchange -> {
            String path = exchange.getRequestURI().getPath().substring("/segments/".length());
            downloads.add(path);
            Optional<Path> file = archive.servable("path", path);
            LoopbackServer.reply(
                    exchange,
                    file.isPresent() ? 200 : 404,
                    file.isPresent() ? Files.readAllBytes(file.get()) : new byte[0]);
        });
    }

    public Archive archive() {
        return archive;
    }

    public LoopbackServer server() {
        return server;
    }

    /** The paths that have been asked for. */
    public List<String> downloads() {
        return downloads;
    }

    @Override
    public void close() {
        server.close();
    }

    private List<String> listing(URI address) {
        String[] parts = address.getPath().split("/", -1);
        return switch (parts.length) {
            case 2 -> archive.channels();
            case 3 -> archive.qualities(parts[2]);
            case 4 ->
                archive.hours(new StreamId(parts[2], parts[3])).stream()
                        .map(Hour::toString)
                        .toList();
            default ->
                archive.fileNames(
                        new StreamId(parts[2], parts[3]),
                        Hour.tryParse(parts[4]).orElseThrow(),
                        "tombstones=true".equals(address.getQuery()));
        };
    }

    private static void list(HttpExchange exchange, List<String> names) throws IOException {
        LoopbackServer.reply(exchange, 200, new ObjectMapper().writeValueAsBytes(names));
    }
}
