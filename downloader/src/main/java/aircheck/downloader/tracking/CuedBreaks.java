package aircheck.downloader.tracking;

import aircheck.model.playlist.Cue;
import aircheck.model.playlist.Entry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Follows ad breaks that tags start and end, including one whose start has left the playlist. */
final class CuedBreaks {
    private CuedBreaks() {}

    /**
     * For each entry, how much of a break is left at its start.
     *
     * @param carried that for the first entry, if earlier playlists tell it
     */
    static List<Duration> left(List<Entry> entries, Optional<Duration> carried) {
        List<Duration> left = new ArrayList<>(entries.size());
        Duration now = carried.orElse(Duration.ZERO);
        // An end tag with nothing before it shows that the playlist began inside a break.
        int openSince = carried.isEmpty() || isPositive(now) ? 0 : entries.size();
        for (int i = 0; i < entries.size(); i++) {
            Cue cue = entries.get(i).cue();
            if (cue instanceof Cue.Out out) {
                now = out.left();
                openSince = i;
            } else if (cue instanceof Cue.In) {
                stretchToEndTag(entries, left, openSince, i);
                now = Duration.ZERO;
                openSince = entries.size();
            }
            left.add(now);
            now = after(now, entries.get(i));
        }
        return left;
    }

    static Duration after(Duration left, Entry entry) {
        Duration rest = left.minus(entry.duration());
        return isPositive(rest) ? rest : Duration.ZERO;
    }

    /** The end tag is surer than the length that was announced. */
    private static void stretchToEndTag(List<Entry> entries, List<Duration> left, int from, int end) {
        Duration total = entries.subList(Math.min(from, end), end).stream()
                .map(Entry::duration)
                .reduce(Duration.ZERO, Duration::plus);
        for (int i = from; i < end && total.compareTo(Cue.LONGEST_BREAK) <= 0; i++) {
            left.set(i, total);
            total = total.minus(entries.get(i).duration());
        }
    }

    private static boolean isPositive(Duration duration) {
        return duration.compareTo(Duration.ZERO) > 0;
    }
}
