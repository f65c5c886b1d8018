package aircheck.cutter.farm;

import aircheck.archive.Archive;
import aircheck.archive.DurableFiles;
import aircheck.archive.Upkeep;
import aircheck.cutter.database.Database;
import aircheck.cutter.node.Roster;
import aircheck.media.encode.Encoder;
import aircheck.media.encode.EncoderPool;
import aircheck.model.Segment;
import aircheck.service.NodeSettings;
import aircheck.service.events.Subscriptions;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jboss.logging.Logger;

/** Encodes chunks for other nodes. Hearing an offer only queues it, so no chunk, however long, holds up the topic's reader. */
@Singleton
final class Borrower {
    private static final Logger LOG = Logger.getLogger(Borrower.class);

    private final BlockingQueue<ChunkOffered> offers = new ArrayBlockingQueue<>(256);
    private final Database database;
    private final Roster roster;
    private final CrewSecret secret;
    private final EncoderPool pool;
    private final Archive archive;
    private final MeterRegistry metrics;
    private final Path folder;

    /** Renders with which this node has failed. It leaves them alone for a while, and does not hold up their chunks. */
    private final Cache<UUID, Boolean> shunned = Caffeine.newBuilder()
            .executor(Runnable::run)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    Borrower(
            Database database,
            Roster roster,
            CrewSecret secret,
            EncoderPool pool,
            Archive archive,
            MeterRegistry metrics,
            NodeSettings node) {
        this.database = database;
        this.roster = roster;
        this.secret = secret;
        this.pool = pool;
        this.archive = archive;
        this.metrics = metrics;
        folder = node.data().resolve("cutter/borrowed").toAbsolutePath();
    }

    void start(@Observes StartupEvent started, Subscriptions events) throws IOException {
        DurableFiles.deleteTree(folder);
        events.listen(ChunkOffered.TOPIC, ChunkOffered.class, offer -> {
            boolean wanted = offer.version() == ChunkOffered.VERSION
                    && !offer.node().equals(roster.self().node())
                    && offer.chunk().matches("[\\w-]{43}");
            if (wanted && !offers.contains(offer) && hasFootage(offer)) {
                // One that finds no room is offered again.
                var unused = offers.offer(offer);
            }
        });
        for (int i = 0; i < pool.workers(); i++) {
            database.repeat("work for other nodes", Duration.ofMillis(1), () -> {
                try {
                    ChunkOffered offer = offers.take();
                    try (EncoderPool.Place place = pool.take(false)) {
                        work(offer);
                    }
                } catch (InterruptedException stopped) {
                    Thread.currentThread().interrupt();
                }
            });
        }
    }

    private boolean hasFootage(ChunkOffered offer) {
        return offer.segments().stream()
                .allMatch(path ->
                        Segment.tryParsePath(path).filter(archive::holds).isPresent());
    }

    /** The lender's address comes from the database, and never from the message. */
    private void work(ChunkOffered offer) {
        Optional<Encoder> encoder = offer.encoderOfThisEngine().flatMap(pool::encoder);
        Optional<String> lender = database.call(() -> roster.urlOf(offer.node()));
        if (encoder.isEmpty() || lender.isEmpty() || shunned.getIfPresent(offer.render()) != null) {
            return;
        }
        try {
            if (new Upkeep(archive).setAsideIfDamaged(offer.segments()).isEmpty()
                    && new Loan(lender.get(), offer, roster.self().node(), secret.header())
                            .work(
                                    encoder.get(),
                                    archive,
                                    folder.resolve(UUID.randomUUID().toString()))) {
                metrics.counter("aircheck.chunks.encoded.for.others").increment();
            }
        } catch (IOException failed) {
            shunned.put(offer.render(), true);
            LOG.warnf("A chunk for %s at %s failed, and is left to others: %s", offer.node(), lender.get(), failed);
        }
    }
}
