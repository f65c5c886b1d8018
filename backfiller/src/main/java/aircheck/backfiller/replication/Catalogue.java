package aircheck.backfiller.replication;

import static java.util.stream.Collectors.toMap;

import aircheck.archive.Digests;
import aircheck.model.DigestIndex;
import aircheck.model.Hour;
import aircheck.model.StreamId;
import aircheck.model.UrlPaths;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a peer says it has: by digests if it is an Aircheck node, and otherwise by Wubloader's listings alone. */
final class Catalogue {
    /** Stands for the digest of an hour at a peer that has none. */
    static final String UNKNOWN = "?";

    private static final int MOST_STREAMS = 2000;
    private static final int MOST_HOURS = 100_000;
    private static final Duration ASK_FOR_DIGESTS_EVERY = Duration.ofMinutes(1);

    /** @param instance null for a peer without digests */
    record Overview(
            @Nullable String node, @Nullable String instance, Map<StreamId, NavigableMap<Hour, String>> streams) {}

    private record Known(String digest, NavigableMap<Hour, String> hours) {}

    private final PeerClient peer;
    private final Holdings holdings;
    private Map<StreamId, Known> known = Map.of();
    private Instant askForDigests = Instant.MIN;

    Catalogue(PeerClient peer, Holdings holdings) {
        this.peer = peer;
        this.holdings = holdings;
    }

    Overview read(Instant now) throws IOException {
        JsonNode index = now.isBefore(askForDigests) ? null : digestIndex();
        if (index != null) {
            return new Overview(
                    index.path("node").asText(), index.path("instance").asText(), byDigests(index.path("streams")));
        }
        Overview overview = new Overview(null, null, byListings());
        askForDigests = now.isBefore(askForDigests) ? askForDigests : now.plus(ASK_FOR_DIGESTS_EVERY);
        return overview;
    }

    /** Null if it has none. Wubloader's web server may answer an unknown path with a page or an error of any kind. */
    private @Nullable JsonNode digestIndex() throws IOException {
        try {
            JsonNode index = peer.json("/digests");
            return index.path("version").asInt() == DigestIndex.VERSION
                            && index.path("streams").isObject()
                    ? index
                    : null;
        } catch (SocketException | InterruptedIOException | UnknownHostException unreachable) {
            throw unreachable;
        } catch (IOException none) {
            return null;
        }
    }

    List<String> files(StreamId stream, Hour hour) throws IOException {
        return namesIfAny("/files/" + UrlPaths.escape(stream.toString()) + "/" + hour + "?tombstones=true");
    }

    /** A stream's hours are asked for only when its digest is neither ours nor the one that it had last time. */
    private Map<StreamId, NavigableMap<Hour, String>> byDigests(JsonNode digests) throws IOException {
        Map<StreamId, Known> present = new HashMap<>();
        for (Map.Entry<String, JsonNode> entry :
                digests.properties().stream().limit(MOST_STREAMS).toList()) {
            String[] names = entry.getKey().split("/", -1);
            StreamId stream = names.length == 2 ? wanted(names[0], names[1]) : null;
            if (stream == null) {
                continue;
            }
            String digest = entry.getValue().asText();
            Known last = known.get(stream);
            if (last == null || !last.digest().equals(digest)) {
                NavigableMap<Hour, String> ours = holdings.digests(stream);
                last = new Known(digest, Digests.of(ours).equals(digest) ? ours : hourDigests(stream));
            }
            present.put(stream, last);
        }
        known = present;
        return present.entrySet().stream()
                .collect(toMap(Map.Entry::getKey, entry -> entry.getValue().hours()));
    }

    private NavigableMap<Hour, String> hourDigests(StreamId stream) throws IOException {
        NavigableMap<Hour, String> hours = new TreeMap<>();
        peer.json("/digests/" + UrlPaths.escape(stream.toString())).properties().stream()
                .limit(MOST_HOURS)
                .forEach(entry -> Hour.tryParse(entry.getKey())
                        .ifPresent(hour -> hours.put(hour, entry.getValue().asText())));
        return hours;
    }

    private Map<StreamId, NavigableMap<Hour, String>> byListings() throws IOException {
        Map<StreamId, NavigableMap<Hour, String>> streams = new HashMap<>();
        for (String channel : peer.names("/files").stream()
                .filter(name -> StreamId.isFileName(name) && holdings.scope().takesChannel(name))
                .limit(MOST_STREAMS)
                .toList()) {
            for (String quality : namesIfAny("/files/" + UrlPaths.escape(channel))) {
                StreamId stream = wanted(channel, quality);
                if (stream != null && streams.size() < MOST_STREAMS) {
                    NavigableMap<Hour, String> hours = new TreeMap<>();
                    namesIfAny("/files/" + UrlPaths.escape(stream.toString())).stream()
                            .limit(MOST_HOURS)
                            .forEach(name -> Hour.tryParse(name).ifPresent(hour -> hours.put(hour, UNKNOWN)));
                    streams.put(stream, hours);
                }
            }
        }
        return streams;
    }

    private List<String> namesIfAny(String path) throws IOException {
        try {
            return peer.names(path);
        } catch (PeerClient.AbsentException gone) {
            return List.of();
        }
    }

    private @Nullable StreamId wanted(String channel, String quality) {
        return StreamId.isFileName(channel)
                        && StreamId.isFileName(quality)
                        && holdings.scope().takes(new StreamId(channel, quality))
                ? new StreamId(channel, quality)
                : null;
    }
}
