package aircheck.restreamer.node;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How the node is doing.
 *
 * @param status {@code up} when every service and server is, otherwise {@code down}
 * @param reports what each service says of its own work, such as its channels. Trouble there is not a failure of the node.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record NodeStatus(
        String status,
        String node,
        Map<String, Part> services,
        Part kafka,
        Part postgresql,
        Disk disk,
        @JsonAnyGetter Map<String, JsonNode> reports) {
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Part(
            String status,
            @Nullable String reason,
            @Nullable URI url) {
        static final Part UP = new Part("up", null, null);

        static Part down(String reason) {
            return new Part("down", reason, null);
        }

        Part at(URI address) {
            return new Part(status, reason, address);
        }

        boolean healthy() {
            return reason == null;
        }
    }

    public record Disk(long freeBytes, long totalBytes) {}
}
