package aircheck.chat.client;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Counts what has been done within a sliding window. */
final class Allowance {
    private final Duration window;
    private final Deque<Instant> used = new ArrayDeque<>();

    Allowance(Duration window) {
        this.window = window;
    }

    /** Zero if fewer than {@code limit} lie in the window. */
    Duration timeUntilFree(int limit, Instant now) {
        used.removeIf(time -> !time.plus(window).isAfter(now));
        return used.size() < limit
                ? Duration.ZERO
                : Duration.between(
                        now, List.copyOf(used).get(used.size() - limit).plus(window));
    }

    boolean tryUse(int limit, Instant now) {
        return timeUntilFree(limit, now).isZero() && used.add(now);
    }
}
