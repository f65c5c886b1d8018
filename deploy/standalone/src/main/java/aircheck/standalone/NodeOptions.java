package aircheck.standalone;

import aircheck.standalone.settings.Setting;
import aircheck.standalone.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of a node. They are kept as text, so that a flag, a variable and a line of the config file are checked alike. */
final class NodeOptions {
    private final Map<Setting, String> given = new EnumMap<>(Setting.class);

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description =
                    "Settings, as lines of NAME = VALUE (default: aircheck.conf in the data folder, if it is there)")
    private @Nullable Path config;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The folder for all state (default: ./aircheck-data; for the demo, ./aircheck-demo)")
    void data(String value) {
        given.put(Setting.DATA, value);
    }

    @Option(
            names = "--archive",
            paramLabel = "DIR",
            description = "An existing archive, Wubloader's included (default: archive in the data folder)")
    void archive(String value) {
        given.put(Setting.ARCHIVE, value);
    }

    @Option(names = "--port", paramLabel = "N", description = "The one public port (default: 8080)")
    void port(String value) {
        given.put(Setting.PORT, value);
    }

    @Option(names = "--bind", paramLabel = "ADDRESS", description = "The address to listen on (default: 127.0.0.1)")
    void bind(String value) {
        given.put(Setting.BIND, value);
    }

    @Option(names = "--node", paramLabel = "NAME", description = "This node's name (default: the host name)")
    void node(String value) {
        given.put(Setting.NODE, value);
    }

    @Option(
            names = "--qualities",
            paramLabel = "LIST",
            description = "What to record of each Twitch channel, such as source,480p (default: source)")
    void qualities(String value) {
        given.put(Setting.QUALITIES, value);
    }

    @Option(names = "--kafka", paramLabel = "HOST:PORT", description = "Use this Kafka in place of an embedded one")
    void kafka(String value) {
        given.put(Setting.KAFKA, value);
    }

    @Option(
            names = "--database",
            paramLabel = "URL",
            description =
                    "Use this PostgreSQL in place of an embedded one. Give a URL with a password as AIRCHECK_DATABASE.")
    void database(String value) {
        given.put(Setting.DATABASE, value);
    }

    @Option(
            names = "--kafka-port",
            paramLabel = "N",
            description = "Where the embedded Kafka listens (default: a free port)")
    void kafkaPort(String value) {
        given.put(Setting.KAFKA_PORT, value);
    }

    @Option(
            names = "--database-port",
            paramLabel = "N",
            description = "Where the embedded PostgreSQL listens (default: a free port)")
    void databasePort(String value) {
        given.put(Setting.DATABASE_PORT, value);
    }

    @Option(
            names = "--chat-url",
            paramLabel = "URL",
            description =
                    "An irc://, ircs:// or wss:// server from which to record every channel's chat (default: Twitch, for Twitch channels)")
    void chatUrl(String value) {
        given.put(Setting.CHAT_URL, value);
    }

    @Option(names = "--peer", paramLabel = "URL", description = "Another node to copy from; repeat it for more")
    void peers(List<String> urls) {
        given.put(Setting.PEER, String.join(" ", urls));
    }

    @Option(
            names = "--peers-file",
            paramLabel = "FILE",
            description = "A watched file with NAME URL or URL on each line (default: peers.txt in the data folder)")
    void peersFile(String value) {
        given.put(Setting.PEERS_FILE, value);
    }

    /** @param more what the command itself sets, over everything else */
    Settings settings(String defaultData, Map<Setting, String> more) throws IOException {
        given.putAll(more);
        return Settings.resolve(given, System.getenv(), config, defaultData);
    }
}
