package aircheck.chat.node;

import aircheck.service.Health;
import io.smallrye.health.api.Wellness;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;

/** Shows in {@code /q/health} but not in the probes: a restart would lose what waits in memory. */
@Wellness
@Singleton
final class JournalHealth implements HealthCheck {
    private final ChatRecorder recorder;

    JournalHealth(ChatRecorder recorder) {
        this.recorder = recorder;
    }

    @Override
    public HealthCheckResponse call() {
        return Health.of("journal", recorder.diskFailure());
    }
}
