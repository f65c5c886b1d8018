package aircheck.model;

import static java.time.ZoneOffset.UTC;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and writes moments and lengths of time as people, playlists and file names spell them. */
public final class Times {
    private static final Pattern MOMENT =
            Pattern.compile("(\\d{4})-?(\\d\\d)-?(\\d\\d)(?:[Tt _](\\d\\d)(?::?(\\d\\d)(?::?(\\d\\d)(?:[.,](\\d+))?)?)?"
                    // An unescaped '+' in a query string arrives as a space.
                    + "(?: ?(?:[Zz]|UTC|GMT)|( ?[+-]| {1,2})(\\d\\d)(?::?(\\d\\d))?)?)?");
    private static final Pattern DECIMAL =
            Pattern.compile("(?:\\d{1,9}(?:\\.\\d{0,40})?|\\.\\d{1,40})(?:[eE]-\\d\\d?)?");
    private static final DateTimeFormatter MILLIS = formatter("SSS");
    private static final DateTimeFormatter MICROS = formatter("SSSSSS");

    private Times() {}

    /** Reads ISO 8601 in any common spelling, as UTC unless it has an offset. */
    public static Optional<Instant> tryParse(String text) {
        Matcher parts = MOMENT.matcher(text.strip());
        if (!parts.matches()) {
            return Optional.empty();
        }
        try {
            int sign = parts.group(8) != null && parts.group(8).endsWith("-") ? -1 : 1;
            ZoneOffset offset = ZoneOffset.ofHoursMinutes(sign * number(parts, 9), sign * number(parts, 10));
            Instant moment = LocalDateTime.of(
                            number(parts, 1),
                            number(parts, 2),
                            number(parts, 3),
                            number(parts, 4),
                            number(parts, 5),
                            number(parts, 6),
                            nanos(parts.group(7)))
                    .toInstant(offset);
            return Optional.of(moment);
        } catch (DateTimeException impossibleDate) {
            return Optional.empty();
        }
    }

    public static Instant parse(String field, @Nullable String text) {
        if (text == null || text.isBlank()) {
            throw new InvalidInputException(field, "is missing; give a time such as 2026-01-01T12:00:00Z");
        }
        return tryParse(text)
                .orElseThrow(() -> new InvalidInputException(
                        field, text, "is not a time; write it as 2026-01-01T12:00:00.250Z or with an offset"));
    }

    /** Writes UTC with milliseconds, or microseconds where the moment has them. */
    public static String format(Instant moment) {
        return (moment.truncatedTo(ChronoUnit.MILLIS).equals(moment) ? MILLIS : MICROS).format(moment);
    }

    /** Reads a decimal number of seconds, to the nanosecond. */
    public static Optional<Duration> tryParseSeconds(String text) {
        if (!DECIMAL.matcher(text).matches()) {
            return Optional.empty();
        }
        BigDecimal nanos = new BigDecimal(text).movePointRight(9).setScale(0, RoundingMode.HALF_EVEN);
        return Optional.of(Duration.ofNanos(nanos.longValueExact()));
    }

    /** Writes seconds as Python writes a float: {@code 2.0}, {@code 1.999}. */
    public static String formatSeconds(Duration length) {
        BigDecimal seconds = BigDecimal.valueOf(length.toNanos(), 9).stripTrailingZeros();
        return seconds.setScale(Math.max(1, seconds.scale()), RoundingMode.UNNECESSARY)
                .toPlainString();
    }

    /** The nanoseconds that the digits after a decimal point stand for. */
    static int nanos(@Nullable String fraction) {
        return fraction == null ? 0 : Integer.parseInt((fraction + "00000000").substring(0, 9));
    }

    private static int number(Matcher parts, int group) {
        return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
    }

    private static DateTimeFormatter formatter(String fraction) {
        return DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss." + fraction + "'Z'", Locale.ROOT)
                .withZone(UTC);
    }
}
