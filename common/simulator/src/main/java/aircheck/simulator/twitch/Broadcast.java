package aircheck.simulator.twitch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import aircheck.model.Times;
import aircheck.simulator.show.Reel;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One channel's live playlist. Nothing happens by itself: its owner publishes each segment. */
public final class Broadcast {
    /** Segments stay fetchable for a while after they leave the playlist. */
    private static final int KEPT_BEYOND_WINDOW = 30;

    private record Item(int id, Reel.Clip clip, Instant date, boolean ad, boolean discontinuity, Deque<Fault> faults) {}

    private final NavigableMap<Integer, Item> items = new TreeMap<>();
    private final Set<Integer> deadSessions = new HashSet<>();
    private Instant nextDate = Instant.EPOCH;
    private byte[] init = new byte[0];
    private int window = 15;
    private int nextId;
    private int firstListed;
    private long sequenceOffset;
    private int sessions;
    private int playlistRequests;
    private boolean newSessionsWork = true;
    private boolean live;
    private boolean ended;
    private Reel.@Nullable Clip prefetch;

    /** Goes on the air. The init section is empty for a transport stream. */
    public synchronized Broadcast begin(Instant date, byte[] initSection) {
        nextDate = date;
        init = initSection;
        firstListed = nextId;
        sequenceOffset = -nextId;
        live = true;
        ended = false;
        return this;
    }

    /** How many segments the playlist lists. */
    public synchronized void window(int segments) {
        window = segments;
    }

    /** Each fault spoils one request for this segment, in turn. */
    public synchronized void publish(Reel.Clip clip, Fault... faults) {
        add(clip, false, List.of(faults));
    }

    public synchronized void publishAd(Reel.Clip clip) {
        add(clip, true, List.of());
    }

    /** Announces the next segment before it is known whether it is an ad. */
    public synchronized void prefetch(Reel.Clip clip) {
        prefetch = clip;
    }

    /** Lists only the segments from now on, numbered from here, with no discontinuity tag. */
    public synchronized void renumber(long sequence) {
        firstListed = nextId;
        sequenceOffset = sequence - nextId;
    }

    public synchronized void jumpDate(Duration by) {
        nextDate = nextDate.plus(by);
    }

    /** Adds {@code ENDLIST} to the playlist, and takes the channel off the air. */
    public synchronized void end() {
        ended = true;
        live = false;
    }

    /** Every playlist address given out so far fails for good. */
    public synchronized void expireSessions() {
        IntStream.range(0, sessions).forEach(deadSessions::add);
    }

    /** Whether the playlist addresses given out from now on work. */
    public synchronized void newSessionsWork(boolean work) {
        newSessionsWork = work;
    }

    public synchronized int sessions() {
        return sessions;
    }

    public synchronized int playlistRequests() {
        return playlistRequests;
    }

    synchronized OptionalInt openSession() {
        if (live && !newSessionsWork) {
            deadSessions.add(sessions);
        }
        return live ? OptionalInt.of(sessions++) : OptionalInt.empty();
    }

    void serve(HttpExchange exchange, int session, String file) throws IOException {
        Fault fault = null;
        byte[] content = null;
        synchronized (this) {
            if (deadSessions.contains(session)) {
                fault = Fault.NOT_FOUND;
            } else if (file.endsWith(".m3u8")) {
                playlistRequests++;
                content = playlist().getBytes(UTF_8);
            } else if (file.equals("init.mp4")) {
                content = init;
            } else {
                Item item = items.get(Integer.valueOf(file.replace(".ts", "")));
                Reel.Clip clip = item == null ? prefetch : item.clip();
                fault = clip == null
                        ? Fault.NOT_FOUND
                        : item == null ? null : item.faults().poll();
                content = clip == null ? null : clip.bytes();
            }
        }
        content = requireNonNullElse(content, new byte[0]);
        if (fault == null) {
            LoopbackServer.reply(exchange, 200, content);
        } else {
            fault.inflict(exchange, content);
        }
    }

    private void add(Reel.Clip clip, boolean ad, List<Fault> faults) {
        boolean discontinuity = !items.isEmpty() && items.lastEntry().getValue().ad() != ad;
        items.put(nextId, new Item(nextId, clip, nextDate, ad, discontinuity, new ArrayDeque<>(faults)));
        nextId++;
        nextDate = nextDate.plus(clip.duration());
        prefetch = null;
        items.headMap(nextId - window - KEPT_BEYOND_WINDOW).clear();
    }

    private String playlist() {
        int first = Math.max(Math.max(firstListed, nextId - window), items.isEmpty() ? 0 : items.firstKey());
        StringBuilder text = new StringBuilder("#EXTM3U\n#EXT-X-VERSION:6\n#EXT-X-TARGETDURATION:6\n");
        text.append("#EXT-X-MEDIA-SEQUENCE:").append(first + sequenceOffset).append('\n');
        text.append(init.length > 0 ? "#EXT-X-MAP:URI=\"init.mp4\"\n" : "");
        for (Item item : items.tailMap(first).values()) {
            text.append(item.discontinuity() ? "#EXT-X-DISCONTINUITY\n" : "");
            text.append("#EXT-X-PROGRAM-DATE-TIME:")
                    .append(Times.format(item.date()))
                    .append('\n');
            text.append("#EXTINF:")
                    .append(Times.formatSeconds(item.clip().duration()))
                    .append(item.ad() ? ",Amazon|1\n" : ",live\n");
            text.append(item.id()).append(".ts\n");
        }
        text.append(prefetch == null ? "" : "#EXT-X-TWITCH-PREFETCH:" + nextId + ".ts\n");
        return text.append(ended ? "#EXT-X-ENDLIST\n" : "").toString();
    }
}
