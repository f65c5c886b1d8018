package aircheck.downloader.recording;

import aircheck.media.codec.Ticks;
import aircheck.media.container.AudioFrame;
import aircheck.model.playlist.Entry;
import aircheck.model.playlist.MediaPlaylist;
import aircheck.model.playlist.UnrecordableException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One search through one listing of a sound rendition, by timestamps, for the frames that play during a span. */
final class SoundSearch {
    private static final int MAX_HOPS = 16;
    private static final int MAX_STEPS = 64;

    /** How far to look for a segment that can be read, from one that cannot. */
    private static final int MAX_DETOUR = 4;

    @FunctionalInterface
    interface Reader {
        List<AudioFrame> frames(Entry entry) throws IOException, InterruptedException;
    }

    /**
     * @param lack why some or all of the sound is missing; null if nothing is known to be
     * @param isFinal whether a later search would find no more
     */
    record Outcome(@Nullable String lack, boolean isFinal) {}

    /** @param index of the entry that the search ended at */
    record Result(List<AudioFrame> frames, Outcome outcome, int index) {
        static Result none(String lack) {
            return new Result(List.of(), new Outcome(lack, false), -1);
        }
    }

    private final MediaPlaylist listing;
    private final List<Entry> entries;
    private final Reader reader;
    private final long start;
    private final long end;
    private final Map<Integer, List<AudioFrame>> read = new HashMap<>();
    private final Map<Integer, String> failures = new HashMap<>();
    private boolean failed;

    SoundSearch(MediaPlaylist listing, Reader reader, SoundRendition.Span span) {
        this.listing = listing;
        this.reader = reader;
        entries = listing.entries();
        start = span.start();
        end = span.end();
    }

    /** Whether a segment that was needed could not be had. */
    boolean hasFailed() {
        return failed;
    }

    /** @param rightRun whether the guess is known to lie between the right two discontinuities */
    Result from(int guess, boolean rightRun) throws UnrecordableException, InterruptedException {
        Result found = inRun(guess);
        for (int other : List.of(runStart(guess) - 1, runEnd(guess) + 1)) {
            if (!rightRun && found.frames().isEmpty() && other >= 0 && other < entries.size()) {
                Result there = inRun(other);
                found = there.frames().isEmpty()
                                && (there.outcome().isFinal()
                                        || !found.outcome().isFinal())
                        ? found
                        : there;
            }
        }
        return found;
    }

    /** Hops by stated durations, and narrows the bounds by real timestamps, so that gaps and rounding do not mislead. */
    private Result inRun(int guess) throws UnrecordableException, InterruptedException {
        int low = runStart(guess);
        int high = runEnd(guess);
        int index = guess;
        long begins = start;
        for (int hops = 0; hops < MAX_HOPS; hops++) {
            int target = readableNear(index, low, high);
            if (target < 0) {
                break;
            }
            begins = frames(target).get(0).pts();
            if (begins > start) {
                high = Math.max(low, target - 1);
            } else {
                low = target;
            }
            while (target > low && begins > start) {
                begins -= ticks(--target);
            }
            while (target < high && begins + ticks(target) <= start) {
                begins += ticks(target++);
            }
            if (target == index) {
                break;
            }
            index = target;
        }
        return collect(index, begins);
    }

    private Result collect(int first, long begins) throws UnrecordableException, InterruptedException {
        List<AudioFrame> found = new ArrayList<>();
        String failure = null;
        boolean hasEarlier = false;
        long reached = begins;
        int index = first;
        boolean passedEnd = false;
        for (; index < entries.size() && index < first + MAX_STEPS && !passedEnd; index++) {
            List<AudioFrame> frames = frames(index);
            if (frames.isEmpty()) {
                failure = reached < end ? failures.getOrDefault(index, failure) : failure;
                reached += ticks(index);
                // Its stated length may be rounded up.
                passedEnd = reached >= end + Ticks.PER_SECOND;
            } else if (index > first
                    && entries.get(index).discontinuity()
                    && frames.get(0).pts() < reached - Ticks.PER_SECOND) {
                passedEnd = true;
            } else {
                if (frames.get(0).pts() <= start) {
                    hasEarlier = true;
                    failure = null;
                }
                frames.forEach(frame -> addIfWanted(found, frame));
                AudioFrame last = frames.get(frames.size() - 1);
                reached = last.pts() + last.format().ticks(1);
                passedEnd = reached >= end;
            }
        }
        failed |= failure != null;
        // Sound that is all later may yet be followed by sound whose timestamps start again, as the video's have.
        boolean whole = listing.ended() || (passedEnd && (hasEarlier || !found.isEmpty()));
        String lack = failure != null
                ? failure
                : !whole && !passedEnd
                        ? "its rendition does not keep up"
                        : found.isEmpty() ? "its rendition has nothing at the video's timestamps" : null;
        return new Result(found, new Outcome(lack, whole && failure == null), first);
    }

    private void addIfWanted(List<AudioFrame> found, AudioFrame frame) {
        if (frame.pts() >= start
                && frame.pts() < end
                && (found.isEmpty() || frame.pts() > found.get(found.size() - 1).pts())) {
            found.add(frame);
        }
    }

    /** Negative if there is none. */
    private int readableNear(int index, int low, int high) throws UnrecordableException, InterruptedException {
        for (int away = 0; away <= MAX_DETOUR; away++) {
            for (int near : List.of(index - away, index + away)) {
                if (near >= low && near <= high && !frames(near).isEmpty()) {
                    return near;
                }
            }
        }
        return -1;
    }

    /** On the video's side of a wrap of the clock; none if the entry is a gap or fails. */
    private List<AudioFrame> frames(int index) throws UnrecordableException, InterruptedException {
        List<AudioFrame> frames = read.get(index);
        if (frames == null) {
            frames = List.of();
            try {
                if (!entries.get(index).gap()) {
                    frames = reader.frames(entries.get(index)).stream()
                            .map(frame -> frame.at(start + Ticks.between(start, frame.pts())))
                            .toList();
                }
            } catch (UnrecordableException refusal) {
                throw refusal;
            } catch (IOException failure) {
                failures.put(index, String.valueOf(failure.getMessage()));
            }
            read.put(index, frames);
        }
        return frames;
    }

    private long ticks(int index) {
        return Ticks.ceiling(entries.get(index).duration());
    }

    private int runStart(int index) {
        int first = index;
        while (first > 0 && !entries.get(first).discontinuity()) {
            first--;
        }
        return first;
    }

    private int runEnd(int index) {
        int last = index;
        while (last + 1 < entries.size() && !entries.get(last + 1).discontinuity()) {
            last++;
        }
        return last;
    }
}
