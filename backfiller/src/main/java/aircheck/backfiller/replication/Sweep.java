package aircheck.backfiller.replication;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.toSet;

import aircheck.model.Hour;
import aircheck.model.StreamId;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Compares one peer's hours with ours, the newest first, and lists only those that could hold something new. */
final class Sweep {
    /** An hour that still lacked something is looked at again after this. */
    private static final Duration RETRY_AFTER = Duration.ofSeconds(15);

    /** Without digests, older hours are listed in turn at about this pace, and the newest of each stream every time. */
    private static final Duration PER_UNKNOWN_HOUR = Duration.ofSeconds(4);

    private static final int NEWEST_HOURS = 2;

    /** So that a long catch-up never keeps the newest hour waiting. */
    private static final int MOST_OLD_LISTINGS = 24;

    private record Place(StreamId stream, Hour hour) {}

    private record Candidate(Place place, String theirs, String ours, boolean newest) {}

    /** @param lacking whether the listing showed anything to fetch */
    private record Seen(String theirs, String ours, boolean lacking, Instant at) {}

    private final Catalogue catalogue;
    private final Holdings holdings;
    private final Backlog backlog;
    private final Consumer<Wanted> found;
    private final Map<Place, Seen> seen = new HashMap<>();

    Sweep(Catalogue catalogue, Holdings holdings, Backlog backlog, Consumer<Wanted> found) {
        this.catalogue = catalogue;
        this.holdings = holdings;
        this.backlog = backlog;
        this.found = found;
    }

    /** Returns whether every hour that was due has been listed. One that fails holds up no other. */
    boolean run(Map<StreamId, NavigableMap<Hour, String>> streams, Instant now) throws IOException {
        List<Candidate> differing = differing(streams);
        seen.keySet().retainAll(differing.stream().map(Candidate::place).collect(toSet()));
        boolean idle = backlog.size() == 0;
        Duration unknownTurn = RETRY_AFTER.plus(PER_UNKNOWN_HOUR.multipliedBy(differing.size()));
        int oldListings = 0;
        boolean complete = true;
        IOException failure = null;
        for (Candidate candidate : differing) {
            if (!isDue(candidate, seen.get(candidate.place()), idle, unknownTurn, now)) {
                continue;
            }
            if (!candidate.newest() && (++oldListings > MOST_OLD_LISTINGS || !backlog.hasRoom())) {
                complete = false;
                continue;
            }
            try {
                list(candidate, now);
            } catch (SocketException | InterruptedIOException unreachable) {
                throw unreachable;
            } catch (IOException failed) {
                failure = failed;
            }
        }
        if (failure != null) {
            throw failure;
        }
        return complete;
    }

    private void list(Candidate candidate, Instant now) throws IOException {
        Place place = candidate.place();
        seen.put(place, new Seen(candidate.theirs(), candidate.ours(), true, now));
        List<Wanted> lacking =
                holdings.compare(place.stream(), place.hour(), catalogue.files(place.stream(), place.hour()));
        lacking.stream().sorted(comparing(Wanted::time).reversed()).forEach(found);
        seen.put(place, new Seen(candidate.theirs(), candidate.ours(), !lacking.isEmpty(), now));
    }

    private List<Candidate> differing(Map<StreamId, NavigableMap<Hour, String>> streams) {
        List<Candidate> candidates = new ArrayList<>();
        streams.forEach((stream, theirs) -> {
            NavigableMap<Hour, String> ours = holdings.digests(stream);
            int rank = 0;
            for (Map.Entry<Hour, String> hour : theirs.descendingMap().entrySet()) {
                String our = ours.getOrDefault(hour.getKey(), "");
                if (!our.equals(hour.getValue()) && holdings.scope().takes(stream, hour.getKey())) {
                    candidates.add(
                            new Candidate(new Place(stream, hour.getKey()), hour.getValue(), our, rank < NEWEST_HOURS));
                }
                rank++;
            }
        });
        candidates.sort(
                comparing((Candidate candidate) -> candidate.place().hour()).reversed());
        return candidates;
    }

    /** Our own side changes with every file that arrives, so it counts only once the backlog is done. */
    private static boolean isDue(
            Candidate candidate, @Nullable Seen last, boolean idle, Duration unknownTurn, Instant now) {
        if (last == null || !last.theirs().equals(candidate.theirs())) {
            return true;
        }
        if (candidate.theirs().equals(Catalogue.UNKNOWN)
                && (candidate.newest() || last.at().plus(unknownTurn).isBefore(now))) {
            return true;
        }
        boolean rested = last.at().plus(RETRY_AFTER).isBefore(now);
        return (idle && !last.ours().equals(candidate.ours()))
                || (last.lacking()
                        && rested
                        && (idle || last.at().plus(RETRY_AFTER.multipliedBy(8)).isBefore(now)));
    }
}
