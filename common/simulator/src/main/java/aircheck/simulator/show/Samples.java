package aircheck.simulator.show;

import java.nio.file.Path;

/** Real recordings and playlists that are kept beside the project, in {@code ../shared/data}, and not in it. */
public final class Samples {
    private Samples() {}

    /** Where a sample would be. Tests that need one are skipped when it is not there. */
    public static Path path(String name) {
        return Path.of(System.getProperty("aircheck.root", "."))
                .resolve("../shared/data")
                .resolve(name)
                .normalize();
    }
}
