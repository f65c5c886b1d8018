package aircheck.backfiller.replication;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * How replication from one peer is doing.
 *
 * @param state {@code starting}, {@code synced}, {@code copying}, {@code failing}, or {@code self} for this node's own address
 * @param kind {@code aircheck} or {@code wubloader}, once that is known
 * @param lagSeconds how long a file has been waiting, or the peer has been out of reach
 * @param sweeps how many comparisons have ended
 */
public record PeerStatus(
        String name,
        URI url,
        String state,
        @Nullable String reason,
        @Nullable String kind,
        @Nullable String node,
        int waiting,
        double lagSeconds,
        long files,
        long bytes,
        long failures,
        long sweeps,
        long listingRequests,
        long listingBytes) {}
