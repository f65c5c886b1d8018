package aircheck.archive.transcript;

import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.archive.chat.ChatReader;
import aircheck.model.TimeRange;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The chat of a cut, on the cut's own clock. What was said during a hole appears where the video jumps. */
public final class Export {
    private static final Duration SHOWN_FOR = Duration.ofSeconds(4);

    /** One range, and the stretches of it that the video shows. */
    private record Part(TimeRange range, Duration delay, List<TimeRange> shown) {
        Duration shownBefore(Instant moment) {
            return shown.stream()
                    .filter(stretch -> stretch.start().isBefore(moment))
                    .map(stretch ->
                            Duration.between(stretch.start(), moment.isBefore(stretch.end()) ? moment : stretch.end()))
                    .reduce(Duration.ZERO, Duration::plus);
        }
    }

    /** Says which stretches of a range a video shows; none if it has no footage. */
    @FunctionalInterface
    public interface Shown {
        List<TimeRange> in(TimeRange range) throws IOException;
    }

    private final ChatReader reader;
    private final String channel;
    private final List<Part> parts = new ArrayList<>();
    private int cues;

    /** If no range has any footage, there is no video to keep step with, and the clock is followed. */
    public Export(ChatReader reader, String channel, List<TimeRange> ranges, Shown shown) throws IOException {
        this(reader, channel, ranges, Collections.nCopies(ranges.size(), Duration.ZERO), shown);
    }

    /** @param delays for each range, how long after the end of the one before it begins; negative for a transition */
    public Export(ChatReader reader, String channel, List<TimeRange> ranges, List<Duration> delays, Shown shown)
            throws IOException {
        this.reader = reader;
        this.channel = channel;
        for (TimeRange range : ranges) {
            parts.add(new Part(range, delays.get(parts.size()), shown.in(range)));
        }
        if (parts.stream().allMatch(part -> part.shown().isEmpty())) {
            parts.replaceAll(part -> new Part(part.range(), part.delay(), List.of(part.range())));
        }
    }

    public void writeTo(OutputStream out, Transcript format, boolean withRemoved) throws IOException {
        Duration length = parts.stream()
                .map(part -> part.shownBefore(Instant.MAX).plus(part.delay()))
                .reduce(Duration.ZERO, Duration::plus);
        Duration offset = Duration.ZERO;
        out.write(format.header().getBytes(UTF_8));
        for (Part part : parts) {
            Removals removals = new Removals();
            if (!withRemoved) {
                removals.learn(reader, channel, part.range());
            }
            Duration partStart = Collections.max(List.of(Duration.ZERO, offset.plus(part.delay())));
            reader.read(channel, part.range(), entry -> {
                Remark remark = Remark.of(entry)
                        .filter(said -> !said.text().isEmpty() && !removals.covers(said))
                        .orElse(null);
                if (remark != null) {
                    // A cue must have a length, so one at the very end begins a moment early.
                    Duration from = Collections.min(List.of(
                            partStart.plus(part.shownBefore(remark.time())),
                            length.minusMillis(1).abs()));
                    out.write(format.cue(
                                    ++cues, from, Collections.min(List.of(from.plus(SHOWN_FOR), length)), remark.line())
                            .getBytes(UTF_8));
                }
                return true;
            });
            offset = partStart.plus(part.shownBefore(Instant.MAX));
        }
    }
}
