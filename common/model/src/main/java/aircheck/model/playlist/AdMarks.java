package aircheck.model.playlist;

import static java.util.Comparator.comparing;

import aircheck.model.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The ways in which playlists say that a segment is an ad. */
final class AdMarks {
    private static final Pattern ELAPSED_OF_TOTAL = Pattern.compile("([\\d.]+)/([\\d.]+).*");

    /** @param position how many segments are listed before the tag */
    private record DateRange(Map<String, String> attributes, Instant start, int position) {
        String get(String name) {
            return attributes.getOrDefault(name, "");
        }
    }

    /** @param endPosition segments listed from here on are outside it, whatever their dates */
    private record Break(Instant start, Instant end, int endPosition, boolean unlessTitledLive) {}

    private final List<DateRange> ranges = new ArrayList<>();

    static @Nullable Cue cue(Line line) {
        return switch (line.tag()) {
            case "EXT-X-CUE-IN", "EXT-X-SCTE35-IN" -> new Cue.In();
            case "EXT-X-CUE-OUT", "EXT-X-CUE-OUT-CONT", "EXT-X-SCTE35-OUT", "EXT-X-SCTE35-OUT-CONT" -> out(line);
            case "EXT-X-SCTE35" ->
                "YES".equals(line.attributes().get("CUE-IN"))
                        ? new Cue.In()
                        : line.attributes().getOrDefault("CUE-OUT", "NO").equals("NO") ? null : out(line);
            default -> null;
        };
    }

    private static Cue out(Line line) {
        Map<String, String> attributes = line.attributes();
        Matcher progress = ELAPSED_OF_TOTAL.matcher(line.value());
        String total = progress.matches()
                ? progress.group(2)
                : attributes.getOrDefault("DURATION", line.value().split(",", 2)[0]);
        String elapsed = progress.matches()
                ? progress.group(1)
                : attributes.getOrDefault("ELAPSEDTIME", attributes.getOrDefault("ELAPSED", "0"));
        Duration length = Times.tryParseSeconds(total)
                .filter(seconds -> !seconds.isZero())
                .orElse(Cue.LONGEST_BREAK);
        return new Cue.Out(length.minus(Times.tryParseSeconds(elapsed).orElse(Duration.ZERO)));
    }

    /** A range without a readable start marks nothing. */
    void addDateRange(Line line, int position) {
        Map<String, String> attributes = line.attributes();
        Times.tryParse(attributes.getOrDefault("START-DATE", ""))
                .ifPresent(start -> ranges.add(new DateRange(attributes, start, position)));
    }

    List<Entry> mark(List<Entry> entries) {
        List<Instant> dates = MediaPlaylist.dates(entries);
        List<Break> breaks = dates.isEmpty() ? List.of() : breaks();
        List<Entry> marked = new ArrayList<>(entries);
        marked.replaceAll(entry -> entry.title().contains("Amazon") ? entry.asAd() : entry);
        if (!breaks.isEmpty()) {
            markBreaks(marked, dates, breaks);
        }
        return marked;
    }

    /** One sweep through time, since a playlist may have thousands of breaks and of segments. */
    private static void markBreaks(List<Entry> entries, List<Instant> dates, List<Break> breaks) {
        List<Instant> middles = IntStream.range(0, entries.size())
                .mapToObj(i -> dates.get(i).plusNanos(entries.get(i).duration().toNanos() / 2))
                .toList();
        Queue<Break> coming =
                new ArrayDeque<>(breaks.stream().sorted(comparing(Break::start)).toList());
        Queue<Break> begun = new PriorityQueue<>(comparing(Break::endPosition).reversed());
        Queue<Break> begunForAnyTitle =
                new PriorityQueue<>(comparing(Break::endPosition).reversed());
        for (int i : IntStream.range(0, entries.size())
                .boxed()
                .sorted(comparing(middles::get))
                .toList()) {
            Instant middle = middles.get(i);
            while (!coming.isEmpty() && !coming.element().start().isAfter(middle)) {
                Break next = coming.remove();
                begun.add(next);
                if (!next.unlessTitledLive()) {
                    begunForAnyTitle.add(next);
                }
            }
            Queue<Break> open = entries.get(i).title().equals("live") ? begunForAnyTitle : begun;
            while (!open.isEmpty() && !middle.isBefore(open.element().end())) {
                open.remove();
            }
            if (!open.isEmpty() && i < open.element().endPosition()) {
                entries.set(i, entries.get(i).asAd());
            }
        }
    }

    private List<Break> breaks() {
        List<Break> breaks = new ArrayList<>();
        Map<String, DateRange> returns = new HashMap<>();
        Instant nextSource = Instant.MAX;
        ranges.sort(comparing(DateRange::start).reversed());
        ranges.stream()
                .filter(range -> !range.get("SCTE35-IN").isEmpty())
                .forEach(range -> returns.put(range.get("ID"), range));
        for (DateRange range : ranges) {
            if (range.get("CLASS").equals("twitch-stream-source")) {
                // Newer ads have titles of no fixed form; only the stream's source gives them away.
                if (!range.get("X-TV-TWITCH-STREAM-SOURCE").equals("live")) {
                    breaks.add(new Break(range.start(), nextSource, Integer.MAX_VALUE, true));
                }
                nextSource = range.start();
            } else if (range.get("CLASS").equals("twitch-stitched-ad")
                    || range.get("ID").startsWith("stitched-ad-")
                    || !range.get("SCTE35-OUT").isEmpty()) {
                breaks.add(adBreak(range, returns.get(range.get("ID"))));
            }
        }
        return breaks;
    }

    private static Break adBreak(DateRange out, @Nullable DateRange in) {
        Instant planned = out.start()
                .plus(Times.tryParseSeconds(out.get("PLANNED-DURATION")).orElse(Cue.LONGEST_BREAK));
        Instant end = end(out).orElse(planned);
        if (in != null) {
            end = in.start().isAfter(out.start()) ? in.start() : end(in).orElse(end);
        }
        return new Break(
                out.start(),
                end,
                in != null && in.position() > out.position() ? in.position() : Integer.MAX_VALUE,
                out.get("DURATION").isEmpty());
    }

    private static Optional<Instant> end(DateRange range) {
        return Times.tryParse(range.get("END-DATE"))
                .or(() -> Times.tryParseSeconds(range.get("DURATION")).map(range.start()::plus));
    }
}
