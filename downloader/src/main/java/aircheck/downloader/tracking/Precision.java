package aircheck.downloader.tracking;

import aircheck.model.playlist.Entry;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * How far what a playlist says of a segment may be from the truth.
 *
 * @param rounding the unit that its duration may have been rounded to, either way; zero if it looks exact
 * @param wobble how far a stated date may be off without being a jump
 * @param counted how much further its date may be off, for being counted on from another by rounded durations
 */
public record Precision(Duration rounding, Duration wobble, Duration counted) {
    /** The last entry has no say, since some servers write the length of only that one exactly. */
    static Duration roundingOf(List<Entry> entries) {
        List<Entry> telling = entries.subList(0, Math.max(1, entries.size() - 1));
        return Stream.of(1000, 100, 10)
                .map(Duration::ofMillis)
                .filter(unit ->
                        telling.stream().allMatch(entry -> entry.duration().toNanos() % unit.toNanos() == 0))
                .findFirst()
                .orElse(Duration.ZERO);
    }

    /** For each entry, in the way that a playlist counts its dates. */
    static List<Precision> of(List<Entry> entries, Duration wobble) {
        Duration rounding = roundingOf(entries);
        int dated = 0;
        while (dated < entries.size() && entries.get(dated).date() == null) {
            dated++;
        }
        Precision[] each = new Precision[entries.size()];
        for (int i = 0; i < each.length; i++) {
            dated = entries.get(i).date() == null ? dated : i;
            each[i] = new Precision(rounding, wobble, rounding.multipliedBy(Math.abs(i - dated)));
        }
        return List.of(each);
    }
}
