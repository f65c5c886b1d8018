package aircheck.service;

import aircheck.archive.Archive;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Makes the plain objects that services inject. */
final class NodeBeans {
    @Singleton
    Clock clock() {
        return Clock.systemUTC();
    }

    @Singleton
    Archive archive(NodeSettings settings) {
        return new Archive(settings.archive().orElse(settings.data().resolve("archive")));
    }
}
