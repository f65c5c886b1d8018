package aircheck.restreamer.files;

import aircheck.archive.SegmentIndex;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.Ticks;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import aircheck.media.footage.TimestampRepair;
import aircheck.model.InvalidInputException;
import aircheck.model.Segment;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.Times;
import aircheck.restreamer.requests.Places;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/")
public final class StreamsResource {
    private static final Duration RECENT = Duration.ofMinutes(1);
    private static final Duration LONGEST_FRAMES = Duration.ofSeconds(30);

    /** @param bytesPerSecond how fast it has grown in the last minute */
    public record Recorded(String channel, String quality, String start, String end, long bytesPerSecond) {}

    /** @param frames in milliseconds after the start, in the order shown */
    public record Timed(String start, List<Double> frames) {}

    public record Frames(List<Timed> segments) {}

    private final SegmentIndex index;
    private final Clock clock;
    private final Places places = new Places(16, "This node is reading frames for 16 requests already; try again soon");

    StreamsResource(SegmentIndex index, Clock clock) {
        this.index = index;
        this.clock = clock;
    }

    @GET
    @Path("/streams")
    @Operation(summary = "Each quality of each channel that has video, with the start and end of its footage")
    public List<Recorded> streams(@RestQuery @Nullable String channel) {
        return index.archive().streams().stream()
                .filter(stream -> !stream.quality().equals(StreamId.CHAT)
                        && (channel == null || channel.equals(stream.channel())))
                .flatMap(stream -> index.extent(stream).stream()
                        .map(extent -> new Recorded(
                                stream.channel(),
                                stream.quality(),
                                Times.format(extent.start()),
                                Times.format(extent.end()),
                                rate(stream, extent))))
                .toList();
    }

    @GET
    @Path("/frames/{channel}/{quality}.json")
    @Operation(summary = "The exact times of the frames in the segments that touch a range of up to 30 seconds")
    public Frames frames(
            @RestPath String channel,
            @RestPath String quality,
            @RestQuery @Nullable String start,
            @RestQuery @Nullable String end)
            throws IOException, InterruptedException {
        TimeRange range = TimeRange.parse(start, end);
        if (range.length().compareTo(LONGEST_FRAMES) > 0) {
            throw new InvalidInputException(
                    "end", Times.format(range.end()), "is over 30 seconds after the start; ask for a shorter range");
        }
        List<Timed> timed = new ArrayList<>();
        try (Places.Place place = places.take()) {
            for (Segment segment :
                    index.timeline(new StreamId(channel, quality), range).segments()) {
                timed.add(new Timed(Times.format(segment.start()), offsets(segment)));
            }
        }
        return new Frames(timed);
    }

    private List<Double> offsets(Segment segment) throws IOException {
        try {
            List<Frame> frames = new TimestampRepair()
                    .repair(Media.read(index.archive().file(segment)), segment.duration())
                    .media()
                    .frames();
            return LongStream.of(Frame.sortedTimes(frames))
                    .mapToObj(pts -> Math.rint((double) (pts - frames.get(0).pts()) * 1e7 / Ticks.PER_SECOND) / 1e4)
                    .toList();
        } catch (DamagedMediaException | NoSuchFileException unusable) {
            return List.of();
        }
    }

    private long rate(StreamId stream, TimeRange extent) {
        if (extent.end().plus(RECENT).isBefore(clock.instant())) {
            return 0;
        }
        List<Segment> newest = index.timeline(stream, new TimeRange(extent.end().minus(RECENT), extent.end()))
                .segments();
        long millis = newest.stream()
                .mapToLong(segment -> segment.duration().toMillis())
                .sum();
        return newest.stream().mapToLong(index.archive()::size).sum() * 1000 / Math.max(1, millis);
    }
}
