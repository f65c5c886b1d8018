package aircheck.backfiller.retention;

import aircheck.archive.Archive;
import aircheck.model.Amounts;
import aircheck.service.Background;
import aircheck.service.NodeSettings;
import aircheck.service.state.ScratchSpace;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Clock;
import java.time.Duration;

/** Makes the node's retention from its settings, and runs it. */
final class RetentionWiring {
    @Singleton
    Retention retention(NodeSettings node, RetentionSettings settings, Archive archive, Clock clock) {
        Retention.Policy policy = new Retention.Policy(
                settings.keepFor()
                        .map(age -> Amounts.age("AIRCHECK_KEEP_FOR", age))
                        .orElse(null),
                settings.keepFree()
                        .map(size -> Amounts.bytes("AIRCHECK_KEEP_FREE", size))
                        .orElse(0L),
                settings.retentionDryRun());
        Retention retention = new Retention(
                archive,
                policy,
                node.data().resolve("backfiller"),
                () -> JobNeeds.ask(node),
                () -> freeBytes(archive),
                new ScratchSpace(node.data(), archive.root()),
                clock);
        if (policy.isOn()) {
            Background.repeat("retention", Duration.ofSeconds(20), retention::run);
        }
        return retention;
    }

    /** Throws where {@code File} would say 0, which would have everything removed. */
    private static long freeBytes(Archive archive) {
        try {
            return Files.getFileStore(archive.root()).getUsableSpace();
        } catch (IOException unknown) {
            throw new UncheckedIOException(unknown);
        }
    }
}
