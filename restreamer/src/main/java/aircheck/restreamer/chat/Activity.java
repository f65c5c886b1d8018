package aircheck.restreamer.chat;

import aircheck.archive.chat.ChatReader;
import aircheck.archive.transcript.Remark;
import aircheck.model.TimeRange;
import aircheck.model.Times;
import aircheck.model.chat.Minute;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Counts messages over time. Each minute is read once, and kept as a count for each second until its files change. */
final class Activity {
    /** About a month of one channel, in 15 MB. */
    private static final int MOST_MINUTES = 45_000;

    /** @param counts one for each interval from {@code start}; the last may be for a shorter one */
    public record Graph(String start, int interval, List<Integer> counts) {}

    private record Key(String channel, Minute minute, int files) {}

    private final ChatReader reader;
    private final Cache<Key, int[]> minutes = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MOST_MINUTES)
            .build();

    Activity(ChatReader reader) {
        this.reader = reader;
    }

    /** The range is widened to whole seconds. */
    Graph graph(String channel, TimeRange range, int intervalSeconds) throws IOException {
        long first = range.start().getEpochSecond();
        long seconds = range.end().minusNanos(1).getEpochSecond() + 1 - first;
        int[] counts = new int[(int) ((seconds + intervalSeconds - 1) / intervalSeconds)];
        for (Map.Entry<Minute, String> minute : reader.minutes(channel, range).entrySet()) {
            int[] bySecond =
                    count(new Key(channel, minute.getKey(), minute.getValue().hashCode()));
            for (int i = 0; i < bySecond.length; i++) {
                long second = minute.getKey().start().getEpochSecond() + i - first;
                if (second >= 0 && second < seconds) {
                    counts[(int) (second / intervalSeconds)] += bySecond[i];
                }
            }
        }
        return new Graph(
                Times.format(Instant.ofEpochSecond(first)),
                intervalSeconds,
                IntStream.of(counts).boxed().toList());
    }

    private int[] count(Key key) throws IOException {
        int[] known = minutes.getIfPresent(key);
        if (known != null) {
            return known;
        }
        int[] bySecond = new int[60];
        reader.read(key.channel(), key.minute(), entry -> {
            bySecond[(int) ((long) entry.time() % bySecond.length)] += Remark.isOne(entry) ? 1 : 0;
            return true;
        });
        minutes.put(key, bySecond);
        return bySecond;
    }
}
