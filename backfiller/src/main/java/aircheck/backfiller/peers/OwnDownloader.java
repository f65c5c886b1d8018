package aircheck.backfiller.peers;

import aircheck.model.Segment;
import aircheck.service.Neighbours;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Knows which streams this node's downloader is recording right now. If it does not answer, it is recording none. */
final class OwnDownloader {
    /** A reload of the playlist and a download, with a little to spare. */
    private static final Duration GRACE = Duration.ofSeconds(3);

    /** Older segments have left the source's playlist, so the downloader will not get them. */
    private static final Duration FRESH = Duration.ofSeconds(30);

    private final URI channels;
    private final Optional<String> token;

    /** For each live stream, where its newest segment ends. */
    private volatile Map<String, Instant> live = Map.of();

    private final Clock clock;

    OwnDownloader(URI address, Optional<String> token, Clock clock) {
        channels = address.resolve("/api/channels");
        this.token = token;
        this.clock = clock;
    }

    /** How long to wait before fetching a peer's segment. */
    Duration grace(Segment segment) {
        Instant edge = live.get(segment.stream().toString());
        return edge != null && segment.end().isAfter(edge.minus(FRESH)) ? GRACE : Duration.ZERO;
    }

    void refresh() {
        Map<String, Instant> found = new HashMap<>();
        for (JsonNode channel : Neighbours.ask(channels, token).orElse(MissingNode.getInstance())) {
            for (JsonNode quality : channel.path("qualities")) {
                if (quality.path("state").asText().equals("live")
                        && quality.path("reason").isNull()) {
                    found.put(
                            channel.path("name").asText() + "/"
                                    + quality.path("name").asText(),
                            clock.instant()
                                    .minusSeconds(quality.path("newest_segment_age_seconds")
                                            .asLong()));
                }
            }
        }
        live = found;
    }
}
