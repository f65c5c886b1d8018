package aircheck.model;

import java.math.BigDecimal;
import java.util.Optional;

/** The event that says a node has a new segment on its disk. Readers ignore fields that they do not know. */
public record SegmentStored(
        int version,
        String node,
        String channel,
        String quality,
        String hour,
        String name,
        String path,
        String start,
        BigDecimal duration,
        String type,
        String hash,
        long size) {
    public static final String TOPIC = "aircheck.segments";

    private static final int VERSION = 1;

    public static SegmentStored of(String node, Segment segment, long size) {
        return new SegmentStored(
                VERSION,
                node,
                segment.stream().channel(),
                segment.stream().quality(),
                segment.hour().toString(),
                segment.fileName(),
                segment.path(),
                Times.format(segment.start()),
                new BigDecimal(Times.formatSeconds(segment.duration())),
                segment.type().label(),
                segment.hash(),
                size);
    }

    /** Empty if the event is of an unknown version or names something that is not a segment. */
    public Optional<Segment> segment() {
        if (version != VERSION || !StreamId.isFileName(channel) || !StreamId.isFileName(quality)) {
            return Optional.empty();
        }
        return Hour.tryParse(hour).flatMap(parsed -> Segment.tryParse(new StreamId(channel, quality), parsed, name));
    }
}
