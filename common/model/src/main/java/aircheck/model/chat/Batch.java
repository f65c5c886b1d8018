package aircheck.model.chat;

import aircheck.model.Hour;
import aircheck.model.StreamId;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One file of chat, as its name describes it. */
public record Batch(String channel, Minute minute, String hash, String fileName) {
    private static final Pattern NAME = Pattern.compile("([0-5]\\d)[:-][0-5]\\d-([\\w-]{43})\\.json");

    public static Batch of(String channel, Minute minute, String hash) {
        return new Batch(
                channel,
                minute,
                hash,
                String.format(Locale.ROOT, "%02d:00-%s.json", Math.floorMod(minute.sinceEpoch(), 60), hash));
    }

    public static Optional<Batch> tryParse(String channel, Hour hour, String fileName) {
        Matcher parts = NAME.matcher(fileName);
        return parts.matches()
                ? Optional.of(new Batch(
                        channel,
                        Minute.of(hour.start()).plus(Long.parseLong(parts.group(1))),
                        parts.group(2),
                        fileName))
                : Optional.empty();
    }

    /** Relative to the archive. */
    public String path() {
        return channel + "/" + StreamId.CHAT + "/" + minute.hour() + "/" + fileName;
    }
}
