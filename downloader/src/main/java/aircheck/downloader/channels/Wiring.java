package aircheck.downloader.channels;

import aircheck.archive.Archive;
import aircheck.archive.TemporarySweep;
import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.recording.RecorderContext;
import aircheck.downloader.recording.RecorderTimings;
import aircheck.model.Segment;
import aircheck.model.StreamId;
import aircheck.service.Background;
import aircheck.service.NodeSettings;
import aircheck.service.events.Announcer;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.Executors;
import org.jboss.logging.Logger;

/** Connects the recorders to the node: its disk, its event bus and its metrics. */
final class Wiring {
    private static final Logger LOG = Logger.getLogger(Wiring.class);

    @Singleton
    RecorderContext context(
            NodeSettings node, Archive archive, Clock clock, Announcer announcer, MeterRegistry metrics) {
        RecorderContext.Listener listener = new RecorderContext.Listener() {
            @Override
            public void stored(Segment segment, long size) {
                StreamId stream = segment.stream();
                announcer.stored(segment, size);
                metrics.counter(
                                "aircheck.segments.stored",
                                "channel",
                                stream.channel(),
                                "quality",
                                stream.quality(),
                                "type",
                                segment.type().label())
                        .increment();
            }

            @Override
            public void lost(StreamId stream) {
                metrics.counter("aircheck.segments.lost", "channel", stream.channel(), "quality", stream.quality())
                        .increment();
            }
        };
        return new RecorderContext(
                archive,
                node.data().resolve("downloader"),
                new HlsClient(),
                clock,
                RecorderTimings.STANDARD,
                Executors.newCachedThreadPool(Background.threads("download")),
                listener);
    }

    void sweepTemporaryFiles(@Observes StartupEvent started, Archive archive, Clock clock) {
        TemporarySweep sweep = new TemporarySweep(archive, clock);
        Background.repeat("sweep of half-written files", Duration.ofMinutes(1), () -> {
            int removed = sweep.run();
            if (removed > 0) {
                LOG.infof("Removed %d half-written files", removed);
            }
        });
    }
}
