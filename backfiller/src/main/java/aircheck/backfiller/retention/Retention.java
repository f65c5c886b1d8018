package aircheck.backfiller.retention;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNullElseGet;
import static java.util.stream.Collectors.toMap;

import aircheck.archive.Archive;
import aircheck.archive.DurableFiles;
import aircheck.archive.Upkeep;
import aircheck.model.Hour;
import aircheck.model.StreamId;
import aircheck.service.state.ScratchSpace;
import aircheck.service.state.StoredList;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Decides which hours go, removes them, and keeps peers from bringing them back. */
public final class Retention {
    private static final Logger LOG = Logger.getLogger(Retention.class);

    /** The hour being recorded and the one before it stay, whatever the disk needs. */
    private static final int HOURS_ALWAYS_KEPT = 2;

    /** Scratch space may take all that is kept free but a quarter of it, or but this if that is less. */
    private static final long MAX_RECORDING_RESERVE = 2L << 30;

    /** @param keepFree in bytes; 0 for no such rule */
    public record Policy(@Nullable Duration keepFor, long keepFree, boolean dryRun) {
        boolean isOn() {
            return keepFor != null || keepFree > 0;
        }
    }

    /** @param reason {@code age} or {@code space} */
    public record Removal(String channel, String quality, String hour, long bytes, String reason) {
        private Folder folder() {
            return new Folder(
                    new StreamId(channel, quality), Hour.tryParse(hour).orElseThrow());
        }
    }

    private record Folder(StreamId stream, Hour hour) {}

    private final Archive archive;
    private final Upkeep upkeep;
    private final Policy policy;
    private final StoredList<Pin> pins;
    private final JobNeeds needs;
    private final LongSupplier freeBytes;
    private final ScratchSpace scratch;
    private final Clock clock;

    /** The newest hour that was removed to make room. Nothing up to it is copied from peers. */
    private final StoredList<String> floor;

    /** The sizes in the last plan. An hour that a dry run or a silent cutter leaves in place is not measured again. */
    private volatile Map<Folder, Long> planned = Map.of();

    /** @param jobs the footage that waiting jobs need, or nothing while the cutter cannot be asked */
    public Retention(
            Archive archive,
            Policy policy,
            Path state,
            Supplier<Optional<List<Pin>>> jobs,
            LongSupplier freeBytes,
            ScratchSpace scratch,
            Clock clock) {
        needs = new JobNeeds(jobs, state.resolve("needed-by-jobs.json"));
        this.archive = archive;
        this.policy = policy;
        this.freeBytes = freeBytes;
        this.scratch = scratch;
        this.clock = clock;
        upkeep = new Upkeep(archive);
        pins = new StoredList<>(state.resolve("pins.json"), Pin.class);
        floor = new StoredList<>(state.resolve("removed-up-to.json"), String.class);
    }

    Policy policy() {
        return policy;
    }

    StoredList<Pin> pins() {
        return pins;
    }

    /** Waits for a removal in progress, so that once a pin is accepted nothing under it goes. */
    synchronized void pin(Pin pin) {
        pins.add(pin);
    }

    /** Whether an hour would be left in place, and so is worth copying. */
    public boolean keeps(String channel, Hour hour) {
        boolean belowFloor = policy.keepFree() > 0
                && floor().filter(removed -> hour.compareTo(removed) <= 0).isPresent();
        return policy.dryRun() || !(belowFloor || isTooOld(policy, hour)) || isSpared(channel, hour);
    }

    /** What a policy would remove now, the oldest first. */
    List<Removal> plan(Policy tried) {
        needs.refresh();
        List<Removal> removals = new ArrayList<>();
        long free = freeWithoutScratch();
        Hour cleared = null;
        for (Folder folder : tried.isOn() ? oldestFirst() : List.<Folder>of()) {
            boolean tooOld = isTooOld(tried, folder.hour());
            // An hour goes from every stream at once, so that the archive has one oldest hour.
            if (!tooOld && free >= tried.keepFree() && !folder.hour().equals(cleared)) {
                break;
            }
            if (!isSpared(folder.stream().channel(), folder.hour())) {
                long bytes =
                        requireNonNullElseGet(planned.get(folder), () -> upkeep.size(folder.stream(), folder.hour()));
                removals.add(new Removal(
                        folder.stream().channel(),
                        folder.stream().quality(),
                        folder.hour().toString(),
                        bytes,
                        tooOld ? "age" : "space"));
                free += bytes;
                cleared = folder.hour();
            }
        }
        return removals;
    }

    public void run() throws IOException {
        try {
            removeHours();
        } finally {
            // Afterwards, since hours that had to go anyway may have made the room.
            keepReserveFromScratch();
        }
    }

    private void removeHours() throws IOException {
        if (pins.problem().isPresent()) {
            throw new IOException("nothing is removed while the pins are unknown: "
                    + pins.problem().get());
        }
        List<Removal> removals = plan(policy);
        for (Removal removal : removals) {
            if (!policy.dryRun()) {
                if (!remove(removal)) {
                    break;
                }
            } else if (!planned.containsKey(removal.folder())) {
                LOG.infof(
                        "Dry run: would remove %s/%s/%s (%d MB) for %s",
                        removal.channel(),
                        removal.quality(),
                        removal.hour(),
                        removal.bytes() / 1_000_000,
                        removal.reason());
            }
        }
        planned = removals.stream().collect(toMap(Removal::folder, Removal::bytes));
    }

    /** Scratch is measured on both sides, since work that grows or ends in between would look like a want of room. */
    private long freeWithoutScratch() {
        long before = scratch.bytes();
        long free = freeBytes.getAsLong();
        return free + Math.max(before, scratch.bytes());
    }

    /** Work can be done again and a broadcast cannot, so it is the work that gives way. */
    private void keepReserveFromScratch() {
        long reserve = policy.dryRun() ? 0 : Math.min(policy.keepFree() / 4, MAX_RECORDING_RESERVE);
        long missing = reserve - freeBytes.getAsLong();
        if (missing <= 0 || scratch.bytes() < missing) {
            return;
        }
        // By its own count, since a file that is still open frees nothing until its writer has stopped.
        for (ScratchSpace.Work work : scratch.works()) {
            if (missing <= 0) {
                return;
            }
            missing -= work.bytes();
            try {
                DurableFiles.deleteTree(work.path());
                LOG.warnf(
                        "Removed the unfinished work in %s (%d MB), since recording needs the room",
                        work.path(), work.bytes() / 1_000_000);
            } catch (IOException stillWritten) {
                LOG.warnf("Could not remove all of %s, though recording needs the room", work.path());
            }
        }
    }

    /** Returns false if removing must wait. */
    private synchronized boolean remove(Removal removal) throws IOException {
        Hour hour = removal.folder().hour();
        // Age can wait for the cutter to say what it needs. Space cannot, since recording depends on it.
        boolean urgent = freeWithoutScratch() < policy.keepFree();
        if (!needs.refresh() && !urgent) {
            return false;
        }
        if (isSpared(removal.channel(), hour)) {
            return true;
        }
        upkeep.remove(removal.folder().stream(), hour);
        LOG.infof(
                "Removed %s/%s/%s (%d MB) for %s",
                removal.channel(), removal.quality(), hour, removal.bytes() / 1_000_000, removal.reason());
        // Afterwards, because a full disk has no room for it before.
        if (removal.reason().equals("space")
                && floor().filter(removed -> removed.compareTo(hour) >= 0).isEmpty()) {
            floor.replace(List.of(removal.hour()));
        }
        return true;
    }

    private Optional<Hour> floor() {
        return floor.items().stream().findFirst().flatMap(Hour::tryParse);
    }

    private List<Folder> oldestFirst() {
        return archive.streams().stream()
                .flatMap(stream -> archive.hours(stream).stream().map(hour -> new Folder(stream, hour)))
                .sorted(comparing(Folder::hour))
                .toList();
    }

    private boolean isTooOld(Policy tried, Hour hour) {
        return tried.keepFor() != null
                && hour.range().end().plus(tried.keepFor()).isBefore(clock.instant());
    }

    private boolean isSpared(String channel, Hour hour) {
        return hour.plus(HOURS_ALWAYS_KEPT).start().isAfter(clock.instant())
                || needs.cover(channel, hour)
                || pins.items().stream().anyMatch(pin -> pin.covers(channel, hour));
    }
}
