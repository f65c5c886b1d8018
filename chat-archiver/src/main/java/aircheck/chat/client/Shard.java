package aircheck.chat.client;

import aircheck.model.InvalidInputException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Keeps one connection's share of the channels joined, through one connection after another. */
final class Shard {
    static final int MOST_CHANNELS = 90;

    private static final Logger LOG = Logger.getLogger(Shard.class);
    private static final int PER_WINDOW = 20;

    /** What was on its way through the old connection when the new one joined still has to arrive. */
    private static final Duration OVERLAP = Duration.ofSeconds(2);

    /** A connection that lasts this long starts the back-off afresh. */
    private static final Duration STEADY_AFTER = Duration.ofSeconds(5);

    /** What all shards of a client have in common. */
    record Shared(
            ChatConfig config,
            Rooms rooms,
            ChatListener listener,
            Allowance logins,
            Allowance joins,
            LoginState login) {}

    private final Shared shared;
    private final Set<String> channels = new LinkedHashSet<>();

    /** Connections that have a successor, and since when it has had all their channels. */
    private final Map<Connection, Optional<Instant>> leaving = new LinkedHashMap<>();

    private @Nullable Connection current;
    private Instant opened = Instant.MIN;
    private Instant nextTry = Instant.MIN;
    private int failures;
    private @Nullable String trouble;

    Shard(Shared shared) {
        this.shared = shared;
    }

    Set<String> channels() {
        return channels;
    }

    /** Why the last connection ended, until there is a new one. */
    @Nullable
    String trouble() {
        return trouble;
    }

    List<Connection> connections() {
        return Stream.concat(Stream.ofNullable(current), leaving.keySet().stream())
                .toList();
    }

    boolean isUnanswered(String channel, Instant now) {
        return current != null
                && current.askedAt(channel)
                        .filter(asked ->
                                asked.plus(shared.config().pace().quiet()).isBefore(now))
                        .isPresent();
    }

    void tick(Instant now) {
        connections().forEach(connection -> connection.watch(now));
        if (current != null) {
            review(current, now);
        }
        if (current == null && !now.isBefore(nextTry) && shared.logins().tryUse(PER_WINDOW, now)) {
            current = new Connection(
                    shared.config(), shared.login().forNewConnection(now), shared.rooms(), shared.listener());
            opened = now;
        }
        connections().forEach(connection -> connection.leaveAllBut(channels));
        if (current != null && current.isWelcomed()) {
            joinMissing(current, now);
        }
        retireOld(now);
    }

    private void review(Connection connection, Instant now) {
        shared.login().learnFrom(connection, now);
        String ending = connection.ending();
        if (ending == null
                && !connection.isAskedToMove()
                && !(connection.isWelcomed()
                        && !connection.isLoggedIn()
                        && shared.login().isWorthTrying(now))) {
            if (connection.isWelcomed() && trouble != null) {
                LOG.info("Chat is connected again");
                trouble = null;
            }
            return;
        }
        if (ending == null) {
            leaving.put(connection, Optional.empty());
        } else {
            if (!ending.equals(trouble)) {
                LOG.warnf(
                        "Chat lost its connection, and is making a new one: %s",
                        InvalidInputException.printable(ending));
            }
            trouble = ending;
        }
        ChatConfig.Pace pace = shared.config().pace();
        failures = connection.isWelcomed() && opened.plus(STEADY_AFTER).isBefore(now) ? 0 : failures + 1;
        Duration pause =
                failures < 2 ? Duration.ZERO : pace.firstRetry().multipliedBy(1L << Math.min(failures - 2, 10));
        nextTry = now.plus(Collections.min(List.of(pause, pace.longestRetry())));
        current = null;
    }

    private void joinMissing(Connection connection, Instant now) {
        Duration retry = shared.config().pace().joinRetry();
        for (String channel : channels) {
            boolean due = !connection.joined().contains(channel)
                    && connection
                            .askedAt(channel)
                            .map(asked -> asked.plus(retry).isBefore(now))
                            .orElse(true);
            if (due && shared.joins().tryUse(PER_WINDOW, now)) {
                connection.join(channel, now);
            }
        }
    }

    private void retireOld(Instant now) {
        Set<String> covered = current == null ? Set.of() : current.joined();
        leaving.replaceAll((old, since) ->
                covered.containsAll(old.joined()) ? since.or(() -> Optional.of(now)) : Optional.empty());
        leaving.forEach((old, since) ->
                since.filter(time -> time.plus(OVERLAP).isBefore(now)).ifPresent(time -> old.end("it was replaced")));
        leaving.keySet().removeIf(old -> old.ending() != null);
    }
}
