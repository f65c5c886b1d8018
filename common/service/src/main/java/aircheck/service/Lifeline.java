package aircheck.service;

import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import java.io.IOException;
import java.io.OutputStream;

/** Stops a supervised service when its supervisor is gone, however that went. */
final class Lifeline {
    void hold(@Observes StartupEvent started, NodeSettings settings) {
        if (settings.supervised()) {
            Background.start("lifeline", () -> {
                try {
                    System.in.transferTo(OutputStream.nullOutputStream());
                } catch (IOException broken) {
                    // The same news as the end of the input.
                }
                Quarkus.asyncExit();
            });
        }
    }
}
