package aircheck.backfiller.replication;

import static java.util.stream.Collectors.groupingBy;

import aircheck.archive.ChatFolder;
import aircheck.archive.Digests;
import aircheck.archive.SegmentIndex;
import aircheck.archive.Upkeep;
import aircheck.model.Hour;
import aircheck.model.Segment;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.WebPage;
import aircheck.model.chat.Batch;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/** This node's side of replication: what it lacks, and what becomes of a file that arrives. All peers share it. */
public final class Holdings {
    /** After this, another peer may fetch a file that one is still sending. */
    private static final Duration CLAIM_LASTS = Duration.ofSeconds(3);

    private static final long LARGEST_SEGMENT = 256 << 20;
    private static final long LARGEST_BATCH = 512 << 20;
    private static final long LARGEST_OTHER = 128 << 20;
    private static final long LARGEST_EMOTE = 8 << 20;

    /** Hears of each file once it is durable. */
    @FunctionalInterface
    public interface Arrivals {
        void arrived(Wanted file, long size);
    }

    private final SegmentIndex index;
    private final Upkeep upkeep;
    private final Digests digests;
    private final Scope scope;
    private final Throttle throttle;
    private final Arrivals arrivals;
    private final Clock clock;
    private final Map<String, Instant> claims = new ConcurrentHashMap<>();

    /** When batches were fetched. A merge removes them, and they must not be fetched again for that. */
    private final Cache<String, Instant> batchesFetched =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(100_000).build();

    public Holdings(
            SegmentIndex index, Digests digests, Scope scope, Throttle throttle, Arrivals arrivals, Clock clock) {
        this.index = index;
        this.digests = digests;
        this.scope = scope;
        this.throttle = throttle;
        this.arrivals = arrivals;
        this.clock = clock;
        upkeep = new Upkeep(index.archive());
    }

    Scope scope() {
        return scope;
    }

    NavigableMap<Hour, String> digests(StreamId stream) {
        return digests.hours(stream);
    }

    /** Of a peer's listing of an hour, the files to fetch. Its tombstones have no content, so they are made here and now. */
    List<Wanted> compare(StreamId stream, Hour hour, List<String> theirs) throws IOException {
        Set<String> ours = new HashSet<>(index.archive().fileNames(stream, hour, true));
        if (stream.quality().equals(StreamId.CHAT)) {
            return theirs.stream()
                    .filter(name -> !ours.contains(name))
                    .flatMap(name -> Batch.tryParse(stream.channel(), hour, name).stream())
                    .map(Wanted::of)
                    .filter(this::lacks)
                    .toList();
        }
        for (String name : theirs) {
            if (Segment.isTombstoneName(name) && ours.add(name)) {
                bury(stream, hour, name, ours);
            }
        }
        Map<String, List<Segment>> buried = ours.stream()
                .filter(Segment::isTombstoneName)
                .flatMap(name -> Segment.tryParse(stream, hour, Segment.buriedName(name)).stream())
                .collect(groupingBy(Segment::hash));
        return theirs.stream()
                .filter(name -> !ours.contains(name))
                .flatMap(name -> Segment.tryParse(stream, hour, name).stream())
                .filter(segment ->
                        buried.getOrDefault(segment.hash(), List.of()).stream().noneMatch(segment::isCopyOf))
                .map(Wanted::of)
                .filter(this::lacks)
                .toList();
    }

    boolean lacks(Wanted file) {
        if (!scope.takes(file) || upkeep.exists(file.path())) {
            return false;
        }
        Segment segment = file.segment();
        if (segment != null) {
            return !upkeep.exists(Segment.tombstoneName(segment.path()))
                    && index
                            .candidates(
                                    segment.stream(),
                                    new TimeRange(
                                            segment.start(), segment.start().plusMillis(2)))
                            .stream()
                            .noneMatch(ours -> ours.isCopyOf(segment)
                                    && ours.type().compareTo(segment.type()) <= 0
                                    && index.archive().holds(ours));
        }
        Batch batch = file.batch();
        Instant fetched = batch == null ? null : batchesFetched.getIfPresent(file.path());
        return batch == null
                || fetched == null
                || upkeep.copiedAsideAt(file.path()).isAfter(fetched)
                || !new ChatFolder(index.archive(), batch.channel())
                        .batchesByMinute(batch.minute().hour())
                        .containsKey(batch.minute());
    }

    /** Returns false if another peer has only just begun to send it. */
    boolean claim(Wanted file) {
        Instant now = clock.instant();
        AtomicBoolean won = new AtomicBoolean();
        claims.compute(file.identity(), (key, since) -> {
            won.set(since == null || since.plus(CLAIM_LASTS).isBefore(now));
            return won.get() ? now : since;
        });
        return won.get();
    }

    void release(Wanted file) {
        claims.remove(file.identity());
    }

    /** Fetches a file, over any that has its name, and returns its size. */
    long fetch(Wanted file, PeerClient peer) throws IOException {
        long limit = file.segment() != null
                ? LARGEST_SEGMENT
                : file.batch() != null ? LARGEST_BATCH : file.isEmote() ? LARGEST_EMOTE : LARGEST_OTHER;
        AtomicLong size = new AtomicLong();
        boolean genuine = upkeep.receive(file.path(), pending -> {
            peer.download(file.path(), limit, throttle, bytes -> {
                if (file.isEmote() && pending.size() == 0 && WebPage.beginsWith(bytes)) {
                    throw new MismatchException("its copy of " + file.path() + " is a web page, not an image");
                }
                pending.write(bytes);
            });
            size.set(pending.size());
        });
        if (!genuine) {
            throw new MismatchException("its copy of " + file.path() + " does not match its hash");
        }
        if (file.batch() != null) {
            batchesFetched.put(file.path(), clock.instant());
        }
        Optional.ofNullable(file.segment()).ifPresent(index::announce);
        arrivals.arrived(file, size.get());
        return size.get();
    }

    /** Our own copy may have a name that differs by a rounding of its date, and goes too. */
    private void bury(StreamId stream, Hour hour, String tombstone, Set<String> ours) throws IOException {
        String folder = stream + "/" + hour + "/";
        Segment theirs =
                Segment.tryParse(stream, hour, Segment.buriedName(tombstone)).orElse(null);
        if (theirs == null || !StreamId.isFileName(tombstone)) {
            return;
        }
        upkeep.tombstone(folder + tombstone);
        for (String name : ours) {
            if (name.contains(theirs.hash())
                    && Segment.tryParse(stream, hour, name)
                            .filter(theirs::isCopyOf)
                            .isPresent()) {
                upkeep.tombstone(folder + Segment.tombstoneName(name));
            }
        }
    }

    /** A peer's copy is not what its name says. */
    static final class MismatchException extends IOException {
        private static final long serialVersionUID = 1;

        MismatchException(String message) {
            super(message);
        }
    }
}
