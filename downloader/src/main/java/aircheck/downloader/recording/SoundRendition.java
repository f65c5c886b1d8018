package aircheck.downloader.recording;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.fetch.SegmentFetcher;
import aircheck.downloader.tracking.Slot;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.container.Frame;
import aircheck.media.container.Media;
import aircheck.media.container.SoundFrame;
import aircheck.media.container.TsWriter;
import aircheck.model.playlist.Entry;
import aircheck.model.playlist.MediaPlaylist;
import aircheck.model.playlist.UnrecordableException;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Sound that a stream keeps in a playlist of its own. Its segments do not line up with the video's, so
 * each segment of video gets exactly the frames that play during it, and both are stored as one MPEG-TS file.
 */
final class SoundRendition {
    /** Two estimates of where one segment ends and the next begins are this close. */
    private static final long SAME_BOUNDARY_TICKS = Ticks.PER_SECOND / 100;

    /** Sound that is further off than this is on another clock. */
    private static final long SAME_CLOCK_TICKS = 120 * Ticks.PER_SECOND;

    private static final long NEAR_TICKS = 5 * Ticks.PER_SECOND;
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(20);
    private static final int MOST_STEPS = 64;

    private final SegmentFetcher fetcher;
    private final Cache<String, List<SoundFrame>> recent = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(8)
            .expireAfterWrite(Duration.ofSeconds(30))
            .build();
    private final Deque<Long> boundaries = new ArrayDeque<>();
    private volatile MediaPlaylist playlist = new MediaPlaylist(List.of(), false);
    private volatile MediaPlaylist video = playlist;

    SoundRendition(HlsClient client) {
        fetcher = new SegmentFetcher(client);
    }

    synchronized void update(MediaPlaylist latestVideo, MediaPlaylist latestSound) {
        video = latestVideo;
        playlist = latestSound;
        notifyAll();
    }

    byte[] join(Slot slot, byte[] videoBytes) throws IOException, InterruptedException {
        Media media = Media.parse(videoBytes.clone());
        if (media.declaresSound()) {
            return videoBytes;
        }
        if (media.videoCodec() == VideoCodec.OTHER || media.frames().isEmpty()) {
            throw new UnrecordableException(
                    "the stream's sound is a separate rendition, which can be joined only to H.264 or HEVC video");
        }
        long[] shown = Frame.sortedTimes(media.frames());
        long start = boundary(shown[0]);
        long end = boundary(shown[shown.length - 1]
                + Frame.usualStep(media.frames())
                        .orElse(Ticks.ceiling(slot.entry().duration())));
        long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
        while (true) {
            MediaPlaylist listed = playlist;
            Optional<List<SoundFrame>> sound = frames(listed, slot, start, end);
            if (sound.isPresent()) {
                return TsWriter.segment(media.videoCodec(), media.frames(), sound.get());
            }
            awaitReload(listed, deadline);
        }
    }

    private synchronized void awaitReload(MediaPlaylist known, long deadline) throws IOException, InterruptedException {
        while (playlist.equals(known)) {
            if (deadline - System.nanoTime() <= 0) {
                throw new IOException("the separate sound rendition does not keep up with the video");
            }
            NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
    }

    /** Empty if the playlist does not reach that far yet. */
    private Optional<List<SoundFrame>> frames(MediaPlaylist listed, Slot slot, long start, long end)
            throws IOException, InterruptedException {
        List<Entry> entries = listed.entries();
        int index = guess(slot, listed);
        for (int steps = 0;
                index > 0
                        && index < entries.size()
                        && steps < MOST_STEPS
                        && beginsAfter(frames(entries.get(index), start), start);
                steps++) {
            index--;
        }
        List<SoundFrame> found = new ArrayList<>();
        boolean reachedEnd = false;
        boolean sameClock = false;
        for (int steps = 0; index < entries.size() && !reachedEnd && steps < MOST_STEPS; steps++) {
            for (SoundFrame frame : frames(entries.get(index++), start)) {
                if (frame.pts() >= start
                        && frame.pts() < end
                        && (found.isEmpty()
                                || frame.pts() > found.get(found.size() - 1).pts())) {
                    found.add(frame);
                }
                reachedEnd |= frame.pts() + frame.format().ticks(1) >= end;
                sameClock |= Math.abs(frame.pts() - start) < NEAR_TICKS;
            }
            reachedEnd |= !found.isEmpty()
                    && index < entries.size()
                    && entries.get(index).discontinuity();
        }
        if (!reachedEnd && !listed.ended() && index >= entries.size()) {
            return Optional.empty();
        }
        // Sound may begin or end a little apart from the video, but sound on another clock would leave it all mute.
        if (found.isEmpty() && !sameClock) {
            throw new UnrecordableException("the separate sound rendition has nothing at the video's timestamps");
        }
        return Optional.of(found);
    }

    private static boolean beginsAfter(List<SoundFrame> frames, long time) {
        return !frames.isEmpty() && frames.get(0).pts() > time;
    }

    /** Which entry probably holds the segment's start: by date, or else by how far it is from the playlist's end. */
    private int guess(Slot slot, MediaPlaylist listed) {
        List<Instant> dates = listed.dates();
        Instant stated = slot.stated();
        if (stated != null && !dates.isEmpty()) {
            return Math.max(
                    0,
                    (int) dates.stream()
                                    .filter(date -> !date.isAfter(stated.plusMillis(100)))
                                    .count()
                            - 1);
        }
        long millisLeft = video.entries().stream()
                .filter(entry -> entry.sequence() >= slot.entry().sequence())
                .mapToLong(entry -> entry.duration().toMillis())
                .sum();
        int index = listed.entries().size();
        while (index > 0 && millisLeft > 100) {
            millisLeft -= listed.entries().get(--index).duration().toMillis();
        }
        return Math.max(0, Math.min(index, listed.entries().size() - 1));
    }

    /** The entry's frames on the video's clock; none if it is on another clock. */
    private List<SoundFrame> frames(Entry entry, long near) throws IOException, InterruptedException {
        String key = entry.sequence() + " " + entry.media();
        List<SoundFrame> frames = entry.gap() ? List.of() : recent.getIfPresent(key);
        if (frames == null) {
            try {
                frames = Media.parse(fetcher.bytes(entry)).sound();
            } catch (DamagedMediaException unreadable) {
                throw new UnrecordableException(
                        "the stream's sound is a separate rendition with no timestamps that can be read: "
                                + unreadable.getMessage());
            }
            if (!frames.stream().allMatch(frame -> frame.format().isAac())) {
                throw new UnrecordableException(
                        "the stream's sound is a separate rendition that is not AAC, which cannot be joined to the video");
            }
            recent.put(key, frames);
        }
        return frames.stream()
                .map(frame -> frame.at(near + Ticks.between(near, frame.pts())))
                .filter(frame -> Math.abs(frame.pts() - near) < SAME_CLOCK_TICKS)
                .toList();
    }

    /** Whichever neighbour asks first fixes the boundary, so that no frame goes to both or to neither. */
    private synchronized long boundary(long estimate) {
        for (long known : boundaries) {
            if (Math.abs(Ticks.between(estimate, known)) < SAME_BOUNDARY_TICKS) {
                return estimate + Ticks.between(estimate, known);
            }
        }
        boundaries.addLast(estimate);
        if (boundaries.size() > MOST_STEPS) {
            boundaries.removeFirst();
        }
        return estimate;
    }
}
