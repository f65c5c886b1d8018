package aircheck.service.channels;

import static java.util.stream.Collectors.toMap;

import aircheck.archive.DurableFiles;
import aircheck.model.ChannelSpec;
import aircheck.model.InvalidInputException;
import aircheck.model.RequestHeaders;
import aircheck.service.NodeSettings;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The changes that were made through the API, in {@code channels.json}. It holds secrets, so only its owner may read it. */
public final class ChannelFile {
    private static final int VERSION = 1;
    private static final ObjectMapper JSON = new ObjectMapper().enable(SerializationFeature.INDENT_OUTPUT);

    /** @param removed the names of configured channels that are not to be recorded */
    public record Changes(List<Channel> added, Set<String> removed) {
        public static final Changes NONE = new Changes(List.of(), Set.of());

        /** Whether a configured channel is recorded as it is configured. */
        public boolean leaves(ChannelSpec configured) {
            return !removed.contains(configured.name())
                    && added.stream().noneMatch(channel -> channel.spec().name().equals(configured.name()));
        }

        /** The channels to record. */
        public List<ChannelSpec> over(List<ChannelSpec> configured) {
            return Stream.concat(
                            added.stream().map(Channel::spec),
                            configured.stream().filter(this::leaves))
                    .toList();
        }
    }

    private final Path file;

    public ChannelFile(NodeSettings node) {
        this(node.data().resolve("downloader/channels.json"));
    }

    ChannelFile(Path file) {
        this.file = file;
    }

    public Changes read() throws IOException {
        if (!Files.exists(file)) {
            return Changes.NONE;
        }
        try {
            JsonNode root = JSON.readTree(Files.readAllBytes(file));
            if (root.path("version").asInt() != VERSION) {
                throw new InvalidInputException("version", root.path("version").asText(), "is not " + VERSION);
            }
            List<Channel> added = new ArrayList<>();
            root.path("added")
                    .forEach(node -> added.add(new Channel(
                            ChannelSpec.parse(node.path("channel").asText()),
                            texts(node.path("qualities")),
                            headers(node.path("headers")))));
            return new Changes(added, Set.copyOf(texts(root.path("removed"))));
        } catch (JacksonException | InvalidInputException damaged) {
            String why = damaged instanceof JacksonException ? "it is not valid JSON" : damaged.getMessage();
            // Without its cause, since the parser quotes the file.
            throw new IOException(file + " cannot be read: " + why + "; correct or delete it, then restart");
        }
    }

    public void write(Changes changes) throws IOException {
        ObjectNode root = JSON.createObjectNode().put("version", VERSION);
        ArrayNode added = root.putArray("added");
        changes.added()
                .forEach(channel -> added.addObject()
                        .put("channel", channel.spec().text())
                        .putPOJO("qualities", channel.qualities())
                        .putPOJO("headers", channel.headers().values()));
        root.putPOJO("removed", new TreeSet<>(changes.removed()));
        DurableFiles.replace(file, JSON.writeValueAsBytes(root));
    }

    private static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }

    private static RequestHeaders headers(JsonNode object) {
        return new RequestHeaders(object.propertyStream()
                .collect(toMap(Map.Entry::getKey, header -> header.getValue().asText())));
    }
}
