package aircheck.restreamer.chat;

import aircheck.archive.SegmentIndex;
import aircheck.archive.chat.ChatReader;
import aircheck.archive.transcript.Export;
import aircheck.archive.transcript.Search;
import aircheck.archive.transcript.Transcript;
import aircheck.media.footage.Footage;
import aircheck.model.Counts;
import aircheck.model.Flags;
import aircheck.model.InvalidInputException;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.chat.ChatEntry;
import aircheck.model.edit.Edit;
import aircheck.model.edit.Source;
import aircheck.restreamer.requests.Places;
import aircheck.restreamer.requests.Ranges;
import aircheck.restreamer.requests.Streaming;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/")
public final class ChatResource {
    private static final Duration LONGEST_LISTING = Duration.ofHours(2);
    private static final Duration LONGEST_GRAPH = Duration.ofHours(24);
    private static final Duration LONGEST_EXPORT = Duration.ofHours(24);
    private static final int AT_ONCE = 16;

    /** An entry whose range meets a request begins at most this long before it. */
    private static final Duration LONGEST_RANGE = Duration.ofMinutes(2);

    private final SegmentIndex index;
    private final ChatReader reader;
    private final Activity activity;
    private final Places places =
            new Places(AT_ONCE, "This node is reading chat for " + AT_ONCE + " requests already; try again soon");

    ChatResource(SegmentIndex index) {
        this.index = index;
        reader = new ChatReader(index.archive());
        activity = new Activity(reader);
    }

    @GET
    @Path("/{channel}/chat.json")
    @Operation(summary = "The entries whose range meets the request, by time; up to 2 hours")
    public void entries(
            @RestPath String channel,
            @RestQuery @Nullable String start,
            @RestQuery @Nullable String end,
            RoutingContext http)
            throws IOException, InterruptedException {
        TimeRange range = TimeRange.parse(start, end);
        range.requireAtMost("end", LONGEST_LISTING);
        double from = ChatEntry.seconds(range.start());
        send(http, MediaType.APPLICATION_JSON, out -> {
            AtomicBoolean first = new AtomicBoolean(true);
            out.write('[');
            reader.read(channel, new TimeRange(range.start().minus(LONGEST_RANGE), range.end()), entry -> {
                if (entry.time() + entry.layout().range() >= from) {
                    out.write(first.getAndSet(false) ? '\n' : ',');
                    out.write(entry.withoutBookkeeping().line());
                }
                return true;
            });
            out.write(']');
        });
    }

    @GET
    @Path("/{channel}/chat/search")
    @Operation(summary = "The messages in a range that hold a text or are by a user, a page at a time")
    public Search.Page search(
            @RestPath String channel,
            @RestQuery @Nullable String start,
            @RestQuery @Nullable String end,
            @RestQuery @DefaultValue("") String text,
            @RestQuery @DefaultValue("") String user,
            @RestQuery @DefaultValue("100") String limit,
            @RestQuery @Nullable String cursor)
            throws IOException, InterruptedException {
        TimeRange range = TimeRange.parse(start, end);
        Search search = new Search(text, user, Counts.parse("limit", limit, 1000));
        try (Places.Place place = places.take()) {
            return search.run(reader, channel, range, cursor);
        }
    }

    @GET
    @Path("/{channel}/chat/activity")
    @Operation(summary = "How many messages there were in each interval of seconds; up to 24 hours")
    public Activity.Graph activity(
            @RestPath String channel,
            @RestQuery @Nullable String start,
            @RestQuery @Nullable String end,
            @RestQuery @DefaultValue("10") String interval)
            throws IOException, InterruptedException {
        TimeRange range = TimeRange.parse(start, end);
        range.requireAtMost("end", LONGEST_GRAPH);
        int seconds = Counts.parse("interval", interval, (int) LONGEST_GRAPH.toSeconds());
        try (Places.Place place = places.take()) {
            return activity.graph(channel, range, seconds);
        }
    }

    @GET
    @Path("/{channel}/chat.{format:txt|vtt|srt}")
    @Operation(
            summary =
                    "The chat of a cut, in step with its video. It takes start and end, or range and transition, as /cut does.")
    public void export(
            @RestPath String channel,
            @RestPath String format,
            @RestQuery @DefaultValue(StreamId.SOURCE) String quality,
            @RestQuery("include_removed") @Nullable String includeRemoved,
            RoutingContext http)
            throws IOException, InterruptedException {
        StreamId stream = new StreamId(channel, quality);
        Edit edit = Ranges.edit(http.queryParams(), stream, true, true);
        List<TimeRange> ranges =
                edit.archived().stream().map(Source.Archived::range).toList();
        if (TimeRange.total(ranges).compareTo(LONGEST_EXPORT) > 0) {
            throw new InvalidInputException("range", "must come to at most 24 hours");
        }
        List<String> filmed = index.archive().qualities(channel).stream()
                .filter(name -> !name.equals(StreamId.CHAT))
                .toList();
        if (!filmed.isEmpty() && !filmed.contains(quality)) {
            throw new InvalidInputException(
                    "quality", quality, "has no video to keep step with; there are " + String.join(", ", filmed));
        }
        boolean withRemoved = Flags.parse("include_removed", includeRemoved);
        Transcript transcript = Transcript.valueOf(format.toUpperCase(Locale.ROOT));
        send(
                http,
                transcript.mediaType(),
                out -> new Export(
                                reader,
                                stream.channel(),
                                ranges,
                                edit.delays(),
                                range -> Footage.shown(index, stream, range))
                        .writeTo(out, transcript, withRemoved));
    }

    private void send(RoutingContext http, String mediaType, Streaming.Content content)
            throws IOException, InterruptedException {
        try (Places.Place place = places.take()) {
            Streaming.send(http, Map.of("Content-Type", mediaType, "Cache-Control", "no-cache"), body -> {
                OutputStream buffered = new BufferedOutputStream(body, 1 << 16);
                content.writeTo(buffered);
                buffered.flush();
            });
        }
    }
}
