package aircheck.downloader.channels;

import aircheck.service.Health;
import io.smallrye.health.api.Wellness;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;

/** Shows in {@code /q/health} but not in the probes: neither a restart nor a loss of traffic makes room on a disk. */
@Wellness
@Singleton
final class StorageHealth implements HealthCheck {
    private final Channels channels;

    StorageHealth(Channels channels) {
        this.channels = channels;
    }

    @Override
    public HealthCheckResponse call() {
        return Health.of("storage", channels.problem());
    }
}
