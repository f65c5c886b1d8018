package aircheck.downloader.recording;

import aircheck.model.Times;
import aircheck.simulator.show.Reel;
import aircheck.simulator.twitch.LoopbackServer;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;

/** One rendition on a server. As on a real one, a segment is gone once it has left the playlist. */
final class Origin {
    enum Dates {
        NONE,
        FIRST_LISTED,
        EVERY
    }

    /** Sends the head of an answer, and then nothing for good. */
    static final HttpHandler STALL = exchange -> {
        exchange.sendResponseHeaders(200, 1000);
        exchange.getResponseBody().flush();
        while (!Thread.currentThread().isInterrupted()) {
            LockSupport.park();
        }
    };

    /** The index of each segment that was asked for, in order. */
    final List<Integer> requests = new CopyOnWriteArrayList<>();

    final AtomicInteger reloads = new AtomicInteger();
    final Map<Integer, String> tags = new ConcurrentHashMap<>();
    volatile Dates dates = Dates.NONE;
    volatile Instant start = Bench.START;
    volatile int window = Integer.MAX_VALUE;
    volatile long firstNumber;
    volatile String statedDuration;
    volatile boolean ended;
    volatile HttpHandler playlistFault;
    volatile IntFunction<HttpHandler> segmentFault = index -> null;

    private final URI address;
    private final String name;
    private final List<Reel.Clip> clips = new ArrayList<>();

    Origin(LoopbackServer server, String name) {
        this.name = name;
        address = server.url("/" + name + "/index.m3u8");
        server.route(address.getPath(), this::sendPlaylist);
        server.route("/" + name + "/" + name, this::sendSegment);
    }

    static HttpHandler status(int code) {
        return exchange -> LoopbackServer.reply(exchange, code, "no");
    }

    /** A status, {@code stall} or {@code drop}. */
    static HttpHandler fault(String kind) {
        return switch (kind) {
            case "stall" -> STALL;
            case "drop" ->
                exchange -> {
                    throw new IOException("dropped");
                };
            default -> status(Integer.parseInt(kind));
        };
    }

    URI address() {
        return address;
    }

    synchronized void publish(List<Reel.Clip> more) {
        clips.addAll(more);
    }

    void publish(String... names) {
        publish(List.of(names).stream().map(Bench::clip).toList());
    }

    private void sendPlaylist(HttpExchange exchange) throws IOException {
        HttpHandler fault = playlistFault;
        if (fault != null) {
            fault.handle(exchange);
        } else {
            LoopbackServer.reply(exchange, 200, playlist());
        }
        reloads.incrementAndGet();
    }

    private synchronized String playlist() {
        int first = Math.max(0, clips.size() - window);
        StringBuilder text = new StringBuilder("#EXTM3U\n#EXT-X-MEDIA-SEQUENCE:" + (firstNumber + first) + "\n");
        Instant date = start;
        for (int i = 0; i < clips.size(); i++) {
            Duration length = clips.get(i).duration();
            if (i >= first) {
                text.append(tags.getOrDefault(i, "")).append('\n');
                if (dates == Dates.EVERY || (dates == Dates.FIRST_LISTED && i == first)) {
                    text.append("#EXT-X-PROGRAM-DATE-TIME:" + date + "\n");
                }
                text.append("#EXTINF:" + (statedDuration == null ? Times.formatSeconds(length) : statedDuration));
                text.append(",\n" + name + i + ".ts\n");
            }
            date = date.plus(length);
        }
        return text + (ended ? "#EXT-X-ENDLIST\n" : "");
    }

    private void sendSegment(HttpExchange exchange) throws IOException {
        int index = Integer.parseInt(exchange.getRequestURI().getPath().replaceAll("\\D", ""));
        requests.add(index);
        HttpHandler fault = segmentFault.apply(index);
        (fault != null ? fault : answer(index)).handle(exchange);
    }

    private synchronized HttpHandler answer(int index) {
        byte[] bytes = clips.get(index).bytes();
        return index < clips.size() - window ? status(404) : exchange -> LoopbackServer.reply(exchange, 200, bytes);
    }
}
