package aircheck.restreamer.playlist;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNullElse;

import aircheck.archive.SegmentIndex;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.SegmentFormat;
import aircheck.model.ChannelSpec;
import aircheck.model.Segment;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.Timeline;
import aircheck.model.UrlPaths;
import aircheck.service.http.Problem;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import jakarta.inject.Singleton;
import jakarta.ws.rs.WebApplicationException;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes the playlists of the archive. */
@Singleton
final class Playlists {
    /** Footage that has not come by this long after its time is a hole, and no longer awaited. */
    private static final Duration LATEST_ARRIVAL = Duration.ofMinutes(5);

    private static final Duration VIEWER_GONE_AFTER = Duration.ofMinutes(1);

    /** Long enough for every viewer of a live playlist to see it end. */
    private static final Duration ENDING_SHOWN_FOR = Duration.ofSeconds(15);

    private static final int BANDWIDTH_SAMPLES = 8;

    private record Viewed(StreamId stream, Window window) {}

    /** @param text of what was served last, which every viewer gets until that changes */
    private record Live(
            LivePlaylist playlist,
            List<Item> served,
            ByteBuffer text,
            @Nullable Instant ended) {}

    private final SegmentIndex index;
    private final Clock clock;
    private final Catalogue catalogue;
    private final Cache<Viewed, Live> live = Caffeine.newBuilder()
            .executor(Runnable::run)
            .expireAfterAccess(VIEWER_GONE_AFTER)
            .maximumWeight(20L * Catalogue.MOST_SEGMENTS)
            .weigher((Viewed viewed, Live state) -> state.served().size() + 100)
            .build();

    Playlists(SegmentIndex index, Clock clock) {
        this.index = index;
        this.clock = clock;
        catalogue = new Catalogue(index);
    }

    byte[] media(StreamId stream, Window window) {
        if (!videoQualities(stream.channel()).contains(stream.quality())) {
            throw unknown("quality", stream.quality(), "/files/" + stream.channel());
        }
        Instant now = clock.instant();
        List<Page> pages = range(stream, window)
                .map(range -> catalogue.pages(stream, range))
                .orElse(List.of());
        boolean complete = isComplete(pages, window, now);
        Viewed viewed = new Viewed(stream, window);
        Live state = complete
                ? live.getIfPresent(viewed)
                : live.get(viewed, key -> new Live(new LivePlaylist(), List.of(), ByteBuffer.allocate(0), null));
        if (state == null
                || (state.ended() != null
                        && state.ended().plus(ENDING_SHOWN_FOR).isBefore(now))) {
            live.invalidate(viewed);
            return Page.playlist(pages, !complete, complete, index.archive());
        }
        List<Item> served = state.playlist().update(Page.items(pages), index.archive()::holds, now, complete);
        boolean unchanged = !served.isEmpty() && served.equals(state.served()) && complete == (state.ended() != null);
        byte[] text = unchanged
                ? state.text().array()
                : Page.playlist(List.of(new Page(served, false, index.archive())), true, complete, index.archive());
        live.put(
                viewed,
                new Live(
                        state.playlist(),
                        served,
                        ByteBuffer.wrap(text),
                        complete ? requireNonNullElse(state.ended(), now) : null));
        return text;
    }

    String master(String channel, Window window) {
        StringBuilder text = new StringBuilder("#EXTM3U\n");
        for (String quality : videoQualities(channel)) {
            StreamId stream = new StreamId(channel, quality);
            List<Segment> segments = range(stream, window)
                    .map(range -> index.timeline(stream, range).segments())
                    .orElse(List.of());
            if (!segments.isEmpty()) {
                text.append("#EXT-X-STREAM-INF:").append(describe(segments)).append('\n');
                text.append("/playlist/")
                        .append(UrlPaths.escape(stream.toString()))
                        .append(".m3u8")
                        .append(window.query())
                        .append('\n');
            }
        }
        return text.indexOf("#EXT-X-STREAM-INF") >= 0 ? text.toString() : text + "# There is no video in this range.\n";
    }

    private Optional<TimeRange> range(StreamId stream, Window window) {
        return window.resolve(() -> index.extent(stream));
    }

    private static boolean isComplete(List<Page> pages, Window window, Instant now) {
        Instant end = window.end();
        if (end == null || end.plus(LATEST_ARRIVAL).isBefore(now)) {
            return end != null;
        }
        return pages.stream()
                .map(Page::items)
                .filter(items -> !items.isEmpty())
                .anyMatch(items -> !items.get(items.size() - 1)
                        .segment()
                        .end()
                        .plus(Timeline.TOLERANCE)
                        .isBefore(end));
    }

    /** The source comes first, since players begin with the first. */
    private List<String> videoQualities(String channel) {
        List<String> qualities = index.archive().qualities(channel);
        if (qualities.isEmpty() || ChannelSpec.RESERVED_NAMES.contains(channel)) {
            throw unknown("channel", channel, "/files");
        }
        return qualities.stream()
                .filter(quality -> !quality.equals(StreamId.CHAT))
                .sorted(comparing(quality -> !quality.equals(StreamId.SOURCE)))
                .toList();
    }

    private String describe(List<Segment> segments) {
        long peak = 1;
        for (int i = 0; i < segments.size(); i += Math.max(1, segments.size() / BANDWIDTH_SAMPLES)) {
            peak = Math.max(
                    peak,
                    index.archive().size(segments.get(i))
                            * 8000
                            / Math.max(1, segments.get(i).duration().toMillis()));
        }
        SegmentFormat shape = catalogue.listed(segments.get(0)).shape();
        VideoFormat video = shape == null ? null : shape.video();
        return "BANDWIDTH=" + peak
                + (video == null || video.width() == 0 ? "" : ",RESOLUTION=" + video.width() + "x" + video.height());
    }

    private static WebApplicationException unknown(String field, String name, String listing) {
        return Problem.notFound(field, name, "has no video in the archive; see " + listing);
    }
}
