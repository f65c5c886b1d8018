package aircheck.downloader.recording;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.fetch.SegmentFetcher;
import aircheck.downloader.tracking.Slot;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.Ticks;
import aircheck.media.container.AudioFrame;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import aircheck.model.playlist.Entry;
import aircheck.model.playlist.MediaPlaylist;
import aircheck.model.playlist.UnrecordableException;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sound that a stream keeps in a playlist of its own. Its segments do not line up with the video's, so each segment of
 * video gets exactly the frames that play during it. The playlist is loaded by the downloads that need more of it, so
 * that its faults never hold up the video's.
 */
final class SoundRendition {
    /** Two estimates of where one segment ends and the next begins are this close. */
    private static final long SAME_BOUNDARY_TICKS = Ticks.PER_SECOND / 100;

    private static final int BOUNDARIES_KEPT = 64;

    /** A segment that lasts this much longer than its frames ends in a still. */
    private static final long STILL_TICKS = Ticks.PER_SECOND / 2;

    /** The least time that a search is given, also once sound is no longer waited for. */
    private static final Duration SEARCH_TIMEOUT = Duration.ofSeconds(3);

    /** In ticks of the video's clock; the end is not included. */
    record Span(long start, long end) {}

    private final RecorderContext context;
    private final URI address;
    private final SegmentFetcher fetcher;
    private final Cache<String, List<AudioFrame>> recent = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(32)
            .expireAfterWrite(Duration.ofSeconds(30))
            .build();
    private final Deque<Long> boundaries = new ArrayDeque<>();
    private final Lock loading = new ReentrantLock();
    private long nextLoad = System.nanoTime();
    private volatile MediaPlaylist playlist = new MediaPlaylist(List.of(), false);
    private volatile MediaPlaylist video = playlist;
    private volatile @Nullable String loadFailure;
    private volatile boolean segmentFails;
    private volatile boolean overdue;

    /** How far off the last guess was, which the next one probably is too. */
    private volatile int correction;

    SoundRendition(RecorderContext context, URI address) {
        this.context = context;
        this.address = address;
        fetcher = new SegmentFetcher(context.client());
    }

    void videoIs(MediaPlaylist latest) {
        video = latest;
    }

    boolean isFailing() {
        return loadFailure != null || segmentFails;
    }

    /** Makes the downloads that wait for sound store their video now. */
    void stopWaiting() {
        overdue = true;
    }

    /** Throws unless the rendition gives up its newest segment. */
    void prove() throws IOException, InterruptedException {
        reload();
        if (loadFailure != null) {
            throw new IOException(loadFailure);
        }
        read(playlist.last().orElseThrow(() -> new IOException("the sound's playlist is empty")));
    }

    /** When these frames of video are on screen. */
    Span span(List<Frame> frames, Duration length) {
        long[] shown = Frame.sortedTimes(frames);
        long byLength = shown[0] + Ticks.ceiling(length);
        long byFrames = shown[shown.length - 1] + Frame.usualStep(frames).orElse(Ticks.ceiling(length));
        return new Span(boundary(shown[0]), boundary(byLength - byFrames > STILL_TICKS ? byLength : byFrames));
    }

    /** Waits a while for all of the span's sound, unless the last wait was in vain. Then it returns what there is. */
    SoundSearch.Result await(Slot slot, Span span) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + context.timings().soundTimeout().toNanos();
        SoundSearch.Result found = SoundSearch.Result.none("its server is too slow");
        while (true) {
            Future<SoundSearch.Result> search = context.workers().submit(() -> look(slot, span));
            try {
                found = search.get(
                        Math.max(SEARCH_TIMEOUT.toNanos(), overdue ? 0 : deadline - System.nanoTime()), NANOSECONDS);
            } catch (TimeoutException slow) {
                segmentFails = true;
                overdue = true;
                return found;
            } catch (ExecutionException failed) {
                if (failed.getCause() instanceof IOException cause) {
                    throw cause;
                }
                throw new IllegalStateException("the search for sound failed", failed);
            } finally {
                search.cancel(true);
            }
            if (found.outcome().isFinal()) {
                return found;
            }
            if (overdue || deadline - System.nanoTime() <= 0) {
                overdue = true;
                return found;
            }
            Thread.sleep(context.timings().reload(playlist).toMillis());
        }
    }

    /** What there is of the span's sound now. */
    SoundSearch.Result look(Slot slot, Span span) throws IOException, InterruptedException {
        MediaPlaylist known = playlist;
        SoundSearch.Result found = search(known, slot, span);
        if (!found.outcome().isFinal()) {
            reload();
            String failure = loadFailure;
            if (!playlist.equals(known)) {
                found = search(playlist, slot, span);
            } else if (failure != null) {
                found = new SoundSearch.Result(found.frames(), new SoundSearch.Outcome(failure, false), found.index());
            }
        }
        if (found.outcome().isFinal()) {
            overdue = false;
        }
        return found;
    }

    private void reload() throws InterruptedException {
        loading.lockInterruptibly();
        try {
            if (System.nanoTime() - nextLoad < 0) {
                return;
            }
            try {
                playlist = Feed.media(
                        context.client().playlist(HlsClient.request(address).build()));
                loadFailure = null;
            } catch (IOException failed) {
                loadFailure = String.valueOf(failed.getMessage());
            }
            nextLoad = System.nanoTime() + context.timings().reload(playlist).toNanos();
        } finally {
            loading.unlock();
        }
    }

    private SoundSearch.Result search(MediaPlaylist listed, Slot slot, Span span)
            throws IOException, InterruptedException {
        if (listed.entries().isEmpty()) {
            return new SoundSearch.Result(
                    List.of(), new SoundSearch.Outcome("its playlist is empty", listed.ended()), -1);
        }
        List<Entry> shown = video.entries();
        List<Integer> videoBreaks = breaks(shown);
        List<Integer> soundBreaks = breaks(listed.entries());
        int low = 0;
        int high = listed.entries().size() - 1;
        // Timestamps may repeat after a discontinuity, so they cannot tell which side of it is the right one.
        boolean sameBreaks = videoBreaks.size() == soundBreaks.size();
        if (sameBreaks) {
            int run = (int) videoBreaks.stream()
                    .filter(at -> shown.get(at).sequence() <= slot.entry().sequence())
                    .count();
            low = run == 0 ? low : soundBreaks.get(run - 1);
            high = run == soundBreaks.size() ? high : soundBreaks.get(run) - 1;
        }
        int guess = guess(slot, listed);
        SoundSearch search = new SoundSearch(listed, this::read, span);
        SoundSearch.Result found = search.from(Math.max(low, Math.min(high, guess + correction)), sameBreaks);
        segmentFails = search.hasFailed();
        if (!found.frames().isEmpty()) {
            correction = found.index() - guess;
        }
        return found;
    }

    private static List<Integer> breaks(List<Entry> entries) {
        return IntStream.range(1, entries.size())
                .filter(i -> entries.get(i).discontinuity())
                .boxed()
                .toList();
    }

    /** Which entry probably holds the segment's start: by date, or else by how far it is from the playlist's end. */
    private int guess(Slot slot, MediaPlaylist listed) {
        List<Instant> dates = listed.dates();
        Instant stated = slot.stated();
        if (stated != null && !dates.isEmpty()) {
            return (int) dates.stream()
                            .filter(date -> !date.isAfter(stated.plusMillis(100)))
                            .count()
                    - 1;
        }
        long millisLeft = video.entries().stream()
                .filter(entry -> entry.sequence() >= slot.entry().sequence())
                .mapToLong(entry -> entry.duration().toMillis())
                .sum();
        int index = listed.entries().size();
        while (index > 0 && millisLeft > 100) {
            millisLeft -= listed.entries().get(--index).duration().toMillis();
        }
        return index;
    }

    /** Only sound that could never be joined is refused. Any other failure costs just this segment's sound. */
    private List<AudioFrame> read(Entry entry) throws IOException, InterruptedException {
        String key = entry.sequence() + " " + entry.media();
        List<AudioFrame> frames = recent.getIfPresent(key);
        if (frames == null) {
            try {
                frames = Media.parse(fetcher.bytes(entry)).audio();
            } catch (DamagedMediaException | UnrecordableException unreadable) {
                throw new IOException("a segment of it cannot be read: " + unreadable.getMessage(), unreadable);
            }
            if (frames.isEmpty()) {
                throw new IOException("a segment of it is empty");
            }
            if (!frames.stream().allMatch(frame -> frame.format().isAac())) {
                throw new UnrecordableException(
                        "the stream's sound is a separate rendition that is not AAC, which cannot be joined to the video");
            }
            recent.put(key, frames);
        }
        return frames;
    }

    /** Whichever neighbour asks first fixes the boundary, so that no frame goes to both or to neither. */
    private synchronized long boundary(long estimate) {
        for (long known : boundaries) {
            if (Math.abs(Ticks.between(estimate, known)) < SAME_BOUNDARY_TICKS) {
                return estimate + Ticks.between(estimate, known);
            }
        }
        boundaries.addLast(estimate);
        if (boundaries.size() > BOUNDARIES_KEPT) {
            boundaries.removeFirst();
        }
        return estimate;
    }
}
