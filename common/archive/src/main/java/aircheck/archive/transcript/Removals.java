package aircheck.archive.transcript;

import aircheck.archive.chat.ChatReader;
import aircheck.model.TimeRange;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/** What moderators took out of a range of chat. */
final class Removals {
    /** How far back a ban or a clearing reaches, and so how far past a range one is looked for. */
    private static final Duration REACH = Duration.ofMinutes(10);

    private static final String EVERYONE = "";

    private final Set<String> ids = new HashSet<>();
    private final Map<String, NavigableSet<Instant>> clearings = new HashMap<>();

    /** Takes note of every removal that could touch a range. */
    void learn(ChatReader reader, String channel, TimeRange range) throws IOException {
        // From a little before, since a removal with no time of its own is filed at the start of its estimate.
        reader.read(
                channel,
                new TimeRange(range.start().minusSeconds(15), range.end().plus(REACH)),
                entry -> {
                    if (entry.hasCommand("CLEARMSG")) {
                        ids.add(entry.json().at("/tags/target-msg-id").asText());
                    } else if (entry.hasCommand("CLEARCHAT")) {
                        Instant latest = entry.instant()
                                .plusMillis(Math.round(entry.layout().range() * 1000));
                        clearings
                                .computeIfAbsent(
                                        entry.json()
                                                .at("/params/1")
                                                .asText(EVERYONE)
                                                .toLowerCase(Locale.ROOT),
                                        login -> new TreeSet<>())
                                .add(latest);
                    }
                    return true;
                });
    }

    boolean covers(Remark remark) {
        return (!remark.id().isEmpty() && ids.contains(remark.id()))
                || isCleared(remark.login(), remark.time())
                || isCleared(EVERYONE, remark.time());
    }

    private boolean isCleared(String login, Instant said) {
        Instant next =
                clearings.getOrDefault(login, Collections.emptyNavigableSet()).ceiling(said);
        return next != null && next.isBefore(said.plus(REACH));
    }
}
