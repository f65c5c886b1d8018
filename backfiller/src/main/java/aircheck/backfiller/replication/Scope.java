package aircheck.backfiller.replication;

import aircheck.model.ChannelSpec;
import aircheck.model.Hour;
import aircheck.model.Segment;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.chat.Batch;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Supplier;

/**
 * What this node takes from its peers.
 *
 * @param channels empty for all
 * @param qualities empty for all; {@code chat} is one
 * @param extras the folders to copy besides the channels
 * @param window the times to take, as of now
 * @param retained whether retention would leave an hour of a channel in place
 */
public record Scope(
        Set<String> channels,
        Set<String> qualities,
        List<String> extras,
        Supplier<TimeRange> window,
        BiPredicate<String, Hour> retained) {
    boolean takesChannel(String channel) {
        return !ChannelSpec.RESERVED_NAMES.contains(channel)
                && !extras.contains(channel)
                && (channels.isEmpty() || channels.contains(channel));
    }

    boolean takes(StreamId stream) {
        return takesChannel(stream.channel()) && (qualities.isEmpty() || qualities.contains(stream.quality()));
    }

    boolean takes(StreamId stream, Hour hour) {
        // A segment that begins just before an hour ends may reach into the window.
        return takes(stream)
                && hour.range().widen(Duration.ofMinutes(1)).overlaps(window.get())
                && retained.test(stream.channel(), hour);
    }

    boolean takes(Wanted file) {
        Segment segment = file.segment();
        Batch batch = file.batch();
        if (segment != null) {
            return takes(segment.stream(), segment.hour()) && segment.range().overlaps(window.get());
        }
        return batch == null
                || (takes(
                                new StreamId(batch.channel(), StreamId.CHAT),
                                batch.minute().hour())
                        && new TimeRange(batch.minute().start(), batch.minute().end()).overlaps(window.get()));
    }
}
