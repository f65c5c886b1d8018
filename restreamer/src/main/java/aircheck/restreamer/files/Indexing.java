package aircheck.restreamer.files;

import aircheck.archive.Archive;
import aircheck.archive.SegmentIndex;
import aircheck.model.SegmentStored;
import aircheck.service.events.Subscriptions;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Makes the node's one index, and keeps it up with the segments that are announced. */
final class Indexing {
    @Singleton
    SegmentIndex index(Archive archive, Clock clock) {
        return new SegmentIndex(archive, clock, SegmentIndex.DEFAULT_CAPACITY);
    }

    void follow(@Observes StartupEvent started, SegmentIndex index, Subscriptions events) {
        events.listen(
                SegmentStored.TOPIC,
                SegmentStored.class,
                event -> event.segment().ifPresent(index::announce));
    }
}
