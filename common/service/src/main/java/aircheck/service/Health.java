package aircheck.service;

import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheckResponse;

/** Health checks in the one shape that the node's status reads. */
public final class Health {
    private Health() {}

    public static HealthCheckResponse of(String name, Optional<String> problem) {
        return problem.map(reason -> HealthCheckResponse.named(name)
                        .down()
                        .withData("reason", reason)
                        .build())
                .orElseGet(() -> HealthCheckResponse.up(name));
    }
}
