package aircheck.backfiller.peers;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import aircheck.backfiller.replication.Follower;
import aircheck.backfiller.replication.PeerStatus;
import aircheck.backfiller.replication.Wanted;
import aircheck.model.InvalidInputException;
import aircheck.model.PeerSpec;
import aircheck.model.SegmentStored;
import aircheck.model.chat.BatchStored;
import aircheck.service.Background;
import aircheck.service.NodeSettings;
import aircheck.service.events.Subscriptions;
import aircheck.service.http.Problem;
import aircheck.service.state.StoredList;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/** Keeps a follower for each peer that the settings, the file or the API names. */
@Startup
@Singleton
public final class Peers {
    private static final Logger LOG = Logger.getLogger(Peers.class);
    private static final int MOST_PEERS = 32;

    /** @param problems what is wrong with the file of peers */
    public record Overview(List<PeerStatus> peers, List<String> problems) {}

    private record Followed(Follower follower, List<Meter> meters) {}

    private final Follower.Shared shared;
    private final MeterRegistry metrics;
    private final List<PeerSpec> configured;
    private final Path file;
    private final StoredList<PeerSpec> added;
    private final Map<PeerSpec, Followed> followed =
            new ConcurrentSkipListMap<>(comparing(PeerSpec::name).thenComparing(PeerSpec::url));
    private PeersFile.Content filed = new PeersFile.Content(List.of(), List.of());
    private volatile List<String> problems = List.of();

    Peers(
            NodeSettings node,
            BackfillSettings settings,
            Follower.Shared shared,
            Subscriptions events,
            MeterRegistry metrics) {
        this.shared = shared;
        this.metrics = metrics;
        configured = PeerSpec.parseAll("AIRCHECK_PEER", settings.peer().orElse(""));
        file = settings.peersFile().orElse(node.data().resolve("peers.txt"));
        added = new StoredList<>(node.data().resolve("backfiller/peers.json"), PeerSpec.class);
        Background.repeat("reading of the peers", Duration.ofSeconds(1), this::reconcile);
        events.listen(
                SegmentStored.TOPIC,
                SegmentStored.class,
                event -> event.segment().ifPresent(segment -> hear(event.node(), Wanted.of(segment))));
        events.listen(
                BatchStored.TOPIC,
                BatchStored.class,
                event -> event.batch().ifPresent(batch -> hear(event.node(), Wanted.of(batch))));
    }

    public List<Follower> followers() {
        return followed.values().stream().map(Followed::follower).toList();
    }

    Overview overview() {
        return new Overview(followers().stream().map(Follower::status).toList(), problems);
    }

    synchronized PeerStatus add(PeerSpec peer) {
        for (PeerSpec known : followed.keySet()) {
            if (known.name().equals(peer.name()) || known.url().equals(peer.url())) {
                throw Problem.of(409, "peer '" + known.name() + "' at " + known.url() + " is followed already")
                        .about(known.url().equals(peer.url()) ? "url" : "name")
                        .exception();
            }
        }
        if (followed.size() >= MOST_PEERS) {
            throw new InvalidInputException(
                    "url", "would be one too many: a node follows up to " + MOST_PEERS + " peers");
        }
        added.add(peer);
        reconcile();
        return requireNonNull(followed.get(peer)).follower().status();
    }

    synchronized void remove(String name) {
        if (!added.removeIf(peer -> peer.name().equals(name))) {
            boolean elsewhere =
                    followed.keySet().stream().anyMatch(peer -> peer.name().equals(name));
            String why = elsewhere
                    ? "is named by the settings or by " + file.getFileName() + "; remove it there"
                    : "is not a peer; see /api/peers";
            throw Problem.of(elsewhere ? 409 : 404, "name '" + InvalidInputException.printable(name) + "' " + why)
                    .about("name")
                    .exception();
        }
        reconcile();
    }

    private void hear(String node, Wanted wanted) {
        followers().forEach(follower -> follower.hear(node, wanted));
    }

    private synchronized void reconcile() {
        filed = PeersFile.read(file, filed.peers());
        List<String> found = new ArrayList<>(filed.problems());
        added.problem().ifPresent(found::add);
        List<PeerSpec> wanted = new ArrayList<>();
        for (PeerSpec peer : Stream.of(added.items(), filed.peers(), configured)
                .flatMap(List::stream)
                .toList()) {
            boolean repeated = wanted.stream().anyMatch(known -> known.url().equals(peer.url()));
            if (!repeated
                    && (wanted.size() == MOST_PEERS
                            || wanted.stream().anyMatch(known -> known.name().equals(peer.name())))) {
                found.add(peer.url() + " is left out: its name '" + peer.name() + "' is taken, or there are "
                        + MOST_PEERS + " peers already");
            } else if (!repeated) {
                wanted.add(peer);
            }
        }
        found.stream().filter(problem -> !problems.contains(problem)).forEach(LOG::warn);
        problems = found;
        for (PeerSpec gone : followed.keySet().stream()
                .filter(peer -> !wanted.contains(peer))
                .toList()) {
            Followed old = requireNonNull(followed.remove(gone));
            old.follower().close();
            old.meters().forEach(metrics::remove);
        }
        wanted.forEach(peer -> followed.computeIfAbsent(peer, this::follow));
    }

    private Followed follow(PeerSpec peer) {
        Follower follower = new Follower(peer, shared);
        BiFunction<String, ToDoubleFunction<Follower>, Meter> counter =
                (name, count) -> FunctionCounter.builder(name, follower, count)
                        .tag("peer", peer.name())
                        .register(metrics);
        return new Followed(
                follower,
                List.of(
                        Gauge.builder(
                                        "aircheck.peer.lag.seconds",
                                        () -> follower.status().lagSeconds())
                                .tag("peer", peer.name())
                                .register(metrics),
                        Gauge.builder(
                                        "aircheck.peer.waiting.files",
                                        () -> follower.status().waiting())
                                .tag("peer", peer.name())
                                .register(metrics),
                        counter.apply("aircheck.peer.failures", known ->
                                (double) known.status().failures()),
                        counter.apply("aircheck.peer.fetched.bytes", known ->
                                (double) known.status().bytes())));
    }
}
