package aircheck.chat.archiving;

import aircheck.model.TimeRange;
import aircheck.model.chat.ChatEntry;
import aircheck.model.chat.IrcLine;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out when each message on one connection to one channel happened, by Wubloader's rules. */
public final class Timing {
    private static final Set<String> RECORDED = Set.of(
            "PRIVMSG",
            "USERNOTICE",
            "CLEARCHAT",
            "CLEARMSG",
            "NOTICE",
            "ROOMSTATE",
            "USERSTATE",
            "HOSTTARGET",
            "JOIN",
            "PART");
    private static final Duration MARGIN = Duration.ofSeconds(5);

    /** Twitch documents 10 s for these, and 30 s has been seen. */
    private static final Duration MEMBERSHIP_LAG = Duration.ofSeconds(45);

    private static final int MOST_OPEN = 20_000;
    private static final Duration FURTHEST_AHEAD = Duration.ofHours(1);
    private static final int ODD_UNTIL_BELIEVED = 5;

    private record Open(IrcLine line, Instant received, TimeRange range) {}

    private final String receiver;
    private final Deque<Open> open = new ArrayDeque<>();
    private Instant lastReceived = Instant.MIN;
    private @Nullable Instant lastExact;
    private Instant lastExactReceived = Instant.MIN;
    private int oddInARow;

    public Timing(String receiver) {
        this.receiver = receiver;
    }

    /** The message's entry, after any earlier ones whose range it shortens. Empty for a command that is not recorded. */
    public List<ChatEntry> hear(IrcLine line, Instant now) {
        if (!RECORDED.contains(line.command())) {
            return List.of();
        }
        // Never the same twice, because the time of receipt tells two equal messages apart.
        Instant micros = now.truncatedTo(ChronoUnit.MICROS);
        Instant received = micros.isAfter(lastReceived) ? micros : lastReceived.plus(1, ChronoUnit.MICROS);
        lastReceived = received;
        return line.sentAt()
                .map(sent -> exact(line, received, sent))
                .orElseGet(() -> List.of(estimated(line, received)));
    }

    private List<ChatEntry> exact(IrcLine line, Instant received, Instant sent) {
        List<ChatEntry> entries = new ArrayList<>(1);
        for (Open earlier = open.poll(); earlier != null; earlier = open.poll()) {
            if (earlier.range().contains(sent)) {
                // Twitch's times are whole milliseconds, so two with the same one may be almost that far apart.
                Instant end =
                        Collections.max(List.of(sent, earlier.range().start().plusMillis(1)));
                entries.add(ChatEntry.of(
                        earlier.line(),
                        receiver,
                        earlier.received(),
                        new TimeRange(earlier.range().start(), end)));
            }
        }
        setClock(sent, received);
        entries.add(ChatEntry.of(line, receiver, received, new TimeRange(sent, sent)));
        return entries;
    }

    /** One message that comes late, or is dated in the future, must not move the estimate. Several in a row do. */
    private void setClock(Instant sent, Instant received) {
        boolean odd = lastExact != null
                && (sent.isBefore(lastExact)
                        || sent.isAfter(
                                Collections.max(List.of(received, lastExact)).plus(FURTHEST_AHEAD)));
        oddInARow = odd ? oddInARow + 1 : 0;
        if (!odd || oddInARow == ODD_UNTIL_BELIEVED) {
            lastExact = sent;
            lastExactReceived = received;
            oddInARow = 0;
        }
    }

    private ChatEntry estimated(IrcLine line, Instant received) {
        Instant estimate = lastExact == null ? received : lastExact.plus(Duration.between(lastExactReceived, received));
        Instant earliest = lastExact == null
                ? received.minus(MARGIN.multipliedBy(2))
                : Collections.max(List.of(lastExact, estimate.minus(MARGIN)));
        if (line.command().equals("JOIN") || line.command().equals("PART")) {
            earliest = Collections.max(List.of(Instant.EPOCH, earliest.minus(MEMBERSHIP_LAG)));
        }
        TimeRange range = new TimeRange(earliest, estimate.plus(MARGIN));
        while (!open.isEmpty()
                && (open.size() >= MOST_OPEN || open.getFirst().range().end().isBefore(estimate.minus(MARGIN)))) {
            open.removeFirst();
        }
        open.addLast(new Open(line, received, range));
        return ChatEntry.of(line, receiver, received, range);
    }
}
