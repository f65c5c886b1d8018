package aircheck.downloader.recording;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.stream.Collectors.toSet;

import aircheck.downloader.tracking.FootageClock;
import aircheck.downloader.tracking.Measurement;
import aircheck.downloader.tracking.Placement;
import aircheck.downloader.tracking.Slot;
import aircheck.model.Hour;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Shares one stream's {@link FootageClock} among its downloads, and carries it over a restart. */
final class SegmentPlacer {
    /** How long a fetched segment waits for the one that would tell its exact time. */
    private static final Duration NEIGHBOUR_TIMEOUT = Duration.ofSeconds(5);

    private final RecorderContext context;
    private final StreamId stream;
    private final ClockStateFile file;
    private final FootageClock clock = new FootageClock();
    private boolean hasListed;

    SegmentPlacer(RecorderContext context, StreamId stream) {
        this.context = context;
        this.stream = stream;
        file = new ClockStateFile(context.state(), stream);
    }

    synchronized void listed(List<Slot> slots) {
        clock.listed(slots);
        if (!hasListed && !slots.isEmpty()) {
            findStored(slots);
            hasListed = true;
        }
    }

    synchronized boolean isStored(Slot slot) {
        return clock.isStored(slot);
    }

    synchronized boolean isRounded() {
        return clock.isRounded();
    }

    synchronized Duration drift() {
        return clock.drift();
    }

    synchronized Optional<FootageClock.Landmark> landmark() {
        return clock.landmark();
    }

    synchronized Placement place(Slot slot, @Nullable Measurement footage) throws InterruptedException {
        if (footage != null) {
            clock.measure(slot, footage);
            notifyAll();
        }
        long deadline = System.nanoTime() + NEIGHBOUR_TIMEOUT.toNanos();
        while (clock.shouldWait(slot) && deadline - System.nanoTime() > 0) {
            NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
        notifyAll();
        return clock.place(slot);
    }

    synchronized Placement placePiece(Slot slot, @Nullable Measurement piece) {
        return clock.placePiece(slot, piece);
    }

    synchronized void stored(Slot slot) {
        clock.stored(slot);
        if (clock.isRounded()) {
            file.write(clock.state());
        }
    }

    /** After a restart, the first playlist lists what was stored before it. */
    private void findStored(List<Slot> slots) {
        clock.resume(file.read(), slots);
        if (clock.isRounded()) {
            return;
        }
        Set<TimeRange> ranges = slots.stream()
                .map(slot -> Hour.of(slot.start()))
                .distinct()
                .flatMap(hour -> context.archive().segments(stream, hour).stream())
                .filter(segment -> segment.type() == SegmentType.FULL)
                .map(Segment::range)
                .collect(toSet());
        slots.stream()
                .filter(slot -> ranges.contains(new TimeRange(slot.start(), slot.end())))
                .forEach(clock::foundAsStated);
    }
}
