package aircheck.archive.transcript;

import static java.util.Objects.requireNonNullElse;

import aircheck.archive.chat.ChatReader;
import aircheck.model.InvalidInputException;
import aircheck.model.TimeRange;
import aircheck.model.chat.ChatEntry;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One page of a search through a range of chat. */
public final class Search {
    /** A page ends after reading this many entries, however few matched, so that no request runs long. */
    private static final int MOST_READ = 300_000;

    private static final Pattern CURSOR = Pattern.compile("(\\d{1,18})\\.(\\d{1,9})");

    /** @param next the cursor of the next page; null on the last */
    public record Page(List<RawValue> messages, @Nullable String next) {}

    private final String text;
    private final String user;
    private final int limit;
    private final List<RawValue> found = new ArrayList<>();
    private Instant position = Instant.MIN;
    private int passedAtPosition;
    private int read;

    /** Both are matched without regard to letter case; an empty one matches everything. */
    public Search(String text, String user, int limit) {
        this.text = text.toLowerCase(Locale.ROOT);
        this.user = user.replaceFirst("^@", "");
        this.limit = limit;
    }

    /** A cursor is a time, and how many entries at that very time have been passed. */
    public Page run(ChatReader reader, String channel, TimeRange range, @Nullable String cursor) throws IOException {
        Matcher parts = CURSOR.matcher(requireNonNullElse(cursor, "0.0"));
        if (!parts.matches()) {
            throw new InvalidInputException("cursor", String.valueOf(cursor), "is not the 'next' of an earlier page");
        }
        Instant resume = Instant.EPOCH.plus(Long.parseLong(parts.group(1)), ChronoUnit.MICROS);
        int toSkip = Integer.parseInt(parts.group(2));
        // From a little before, since a cursor has fewer digits than an entry's time may.
        Instant from =
                Collections.min(List.of(range.end(), Collections.max(List.of(range.start(), resume.minusMillis(1)))));
        boolean ended = reader.read(channel, new TimeRange(from, range.end()), entry -> {
            Instant time = entry.instant();
            passedAtPosition = time.equals(position) ? passedAtPosition : 0;
            position = time;
            boolean seenBefore = time.isBefore(resume) || (time.equals(resume) && passedAtPosition < toSkip);
            if (!seenBefore && !consider(entry)) {
                return false;
            }
            passedAtPosition++;
            return true;
        });
        return new Page(
                found,
                ended
                        ? null
                        : ChronoUnit.SECONDS.between(Instant.EPOCH, position) * 1_000_000
                                + position.getLong(ChronoField.MICRO_OF_SECOND) + "." + passedAtPosition);
    }

    /** Returns false if the entry belongs to the next page. */
    private boolean consider(ChatEntry entry) {
        boolean matches = Remark.of(entry).filter(this::matches).isPresent();
        if (++read > MOST_READ || (matches && found.size() == limit)) {
            return false;
        }
        if (matches) {
            found.add(new RawValue(entry.withoutBookkeeping().toString()));
        }
        return true;
    }

    private boolean matches(Remark remark) {
        return (user.isEmpty()
                        || remark.login().equalsIgnoreCase(user)
                        || remark.name().equalsIgnoreCase(user))
                && remark.text().toLowerCase(Locale.ROOT).contains(text);
    }
}
