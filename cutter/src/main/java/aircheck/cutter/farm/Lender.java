package aircheck.cutter.farm;

import aircheck.cutter.database.Database;
import aircheck.cutter.node.Roster;
import aircheck.media.Render;
import aircheck.media.encode.ChunkScheduler;
import aircheck.service.events.Announcer;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** Offers the chunks of this node's renders to the other cutters. */
@Singleton
public final class Lender {
    /** Only the next chunks are on offer, which keeps the topic small however long the video is. */
    private static final int AHEAD = 48;

    /** Ends the offer. */
    public interface Offer extends AutoCloseable {
        @Override
        void close();
    }

    private final Map<UUID, Render> renders = new ConcurrentHashMap<>();
    private final Database database;
    private final Roster roster;
    private final Announcer announcer;

    /** A chunk that nobody has taken is offered again, for a cutter that has started since or missed the message. */
    private final Cache<String, Boolean> offered = Caffeine.newBuilder()
            .executor(Runnable::run)
            .expireAfterWrite(Duration.ofSeconds(5))
            .build();

    Lender(Database database, Roster roster, Announcer announcer) {
        this.database = database;
        this.roster = roster;
        this.announcer = announcer;
        database.repeat("offer of chunks", Duration.ofMillis(200), () -> renders.forEach(this::announce));
    }

    public Offer offer(Render render) {
        UUID id = UUID.randomUUID();
        renders.put(id, render);
        return () -> renders.remove(id);
    }

    Optional<ChunkScheduler> scheduler(UUID render) {
        return Optional.ofNullable(renders.get(render)).flatMap(Render::scheduler);
    }

    private void announce(UUID id, Render render) {
        render.scheduler().ifPresent(scheduler -> {
            List<ChunkOffered> due = scheduler.offers().entrySet().stream()
                    .limit(AHEAD)
                    .filter(offer -> offered.asMap().putIfAbsent(id + offer.getKey(), true) == null)
                    .map(offer -> new ChunkOffered(
                            ChunkOffered.VERSION,
                            roster.self().node(),
                            id,
                            offer.getKey(),
                            ChunkOffered.encoderName(scheduler.encoder()),
                            offer.getValue().segments()))
                    .toList();
            if (!due.isEmpty() && database.call(roster::others).stream().anyMatch(Roster.Cutter::alive)) {
                due.forEach(offer -> announcer.announce(ChunkOffered.TOPIC, id.toString(), offer));
            }
        });
    }
}
