package aircheck.archive;

import java.nio.file.Path;
import java.time.Instant;

/**
 * When a folder last changed, as seen just before it was listed.
 *
 * @param settled whether any later change is sure to move that time
 */
public record FolderMark(long modifiedMillis, boolean settled) {
    /** Some file systems keep times to 2 s, so a second change this soon may not move the time. */
    private static final long RESOLUTION_MILLIS = 2000;

    static FolderMark of(Path folder, Instant now) {
        long modified = folder.toFile().lastModified();
        return new FolderMark(modified, Math.abs(now.toEpochMilli() - modified) > RESOLUTION_MILLIS);
    }

    /** Whether a listing made under this mark is still right. */
    boolean stillHolds(FolderMark present) {
        return settled && modifiedMillis == present.modifiedMillis;
    }
}
