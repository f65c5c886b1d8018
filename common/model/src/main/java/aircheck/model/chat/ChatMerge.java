package aircheck.model.chat;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;

/**
 * Merges entries. The result depends only on the set of sightings in them, and keeps that set, so the
 * merge is commutative, associative and idempotent, byte for byte.
 */
public final class ChatMerge {
    private static final Comparator<Sighting> BY_END = Comparator.comparingDouble(Sighting::end)
            .thenComparingDouble(Sighting::start)
            .thenComparing(Sighting::receiver)
            .thenComparing(Sighting::receipt, Sighting::compareReceipts);

    /** Within one hearing, a range comes before any that it contains. */
    private static final Comparator<Sighting> BY_HEARING = comparing(Sighting::receiver)
            .thenComparing(Sighting::receipt)
            .thenComparingDouble(Sighting::start)
            .thenComparingDouble(sighting -> -sighting.end())
            .thenComparing(Sighting::timeText)
            .thenComparing(Sighting::rangeText);

    /**
     * Entries of one content whose sightings overlap, directly or through each other. What becomes of
     * them depends on no other entry.
     *
     * @param start of its earliest sighting, in seconds
     */
    public record Chain(List<ChatEntry> entries, double start, double end) {}

    private ChatMerge() {}

    /** The merged entries, in the order of a file. */
    public static List<ChatEntry> merge(Collection<ChatEntry> entries) {
        List<ChatEntry> merged = new ArrayList<>();
        for (List<ChatEntry> same : byContent(entries)) {
            if (same.get(0).layout().hasId() && isOneMoment(same)) {
                merged.add(unite(same));
                continue;
            }
            Map<Double, List<ChatEntry>> pinned =
                    same.stream().filter(entry -> entry.layout().isPinned()).collect(groupingBy(ChatEntry::time));
            pinned.values()
                    .forEach(copies ->
                            merged.addAll(copies.get(0).layout().hasId() ? List.of(unite(copies)) : regroup(copies)));
            chainsOfOneContent(same.stream()
                            .filter(entry -> !entry.layout().isPinned())
                            .toList())
                    .forEach(chain -> merged.addAll(regroup(chain.entries())));
        }
        merged.sort(ChatEntry.FILE_ORDER);
        return merged;
    }

    /** Whether a merge would leave a lone pinned entry with an id as it is: one with several receivers says {@code 0.0}. */
    public static boolean isSpelledAsMerged(ChatEntry entry) {
        Layout layout = entry.layout();
        boolean comma = false;
        for (int at = layout.receiversFrom(); at < layout.receiversTo(); at++) {
            comma |= entry.line()[at] == ',';
        }
        return !comma || layout.rangeTo() - layout.rangeFrom() > 1;
    }

    /** Splits entries that are not pinned into their chains. */
    public static List<Chain> chains(Collection<ChatEntry> entries) {
        return byContent(entries).stream()
                .flatMap(same -> chainsOfOneContent(same).stream())
                .toList();
    }

    private static boolean isOneMoment(List<ChatEntry> same) {
        for (ChatEntry entry : same) {
            if (!entry.layout().isPinned() || entry.time() != same.get(0).time()) {
                return false;
            }
        }
        return true;
    }

    private static List<List<ChatEntry>> byContent(Collection<ChatEntry> entries) {
        List<ChatEntry> sorted = new ArrayList<>(entries);
        sorted.sort(ChatEntry.CONTENT_ORDER);
        List<List<ChatEntry>> groups = new ArrayList<>();
        int from = 0;
        for (int i = 1; i <= sorted.size(); i++) {
            if (i == sorted.size() || ChatEntry.CONTENT_ORDER.compare(sorted.get(from), sorted.get(i)) != 0) {
                groups.add(sorted.subList(from, i));
                from = i;
            }
        }
        return groups;
    }

    private static List<Chain> chainsOfOneContent(List<ChatEntry> same) {
        List<Chain> links = new ArrayList<>(same.size());
        for (ChatEntry entry : same) {
            double start = entry.time();
            double end = start + entry.layout().range();
            for (Sighting sighting : Sighting.of(entry)) {
                start = Math.min(start, sighting.start());
                end = Math.max(end, sighting.end());
            }
            links.add(new Chain(new ArrayList<>(List.of(entry)), start, end));
        }
        links.sort(Comparator.comparingDouble(Chain::start));
        List<Chain> chains = new ArrayList<>();
        for (Chain link : links) {
            Chain last = chains.isEmpty() ? null : chains.get(chains.size() - 1);
            if (last == null || link.start() > last.end()) {
                chains.add(link);
            } else {
                last.entries().addAll(link.entries());
                chains.set(
                        chains.size() - 1, new Chain(last.entries(), last.start(), Math.max(last.end(), link.end())));
            }
        }
        return chains;
    }

    /** Copies of a message with an id are that one message, also when Twitch sent it twice to one receiver. */
    private static ChatEntry unite(List<ChatEntry> copies) {
        ChatEntry first = copies.get(0);
        SortedMap<String, String> receivers = first.receivers();
        String time = first.timeText();
        String range = first.rangeText();
        for (ChatEntry copy : copies.subList(1, copies.size())) {
            copy.receivers()
                    .forEach((name, receipt) ->
                            receivers.merge(name, receipt, BinaryOperator.minBy(Sighting::compareReceipts)));
            time = copy.timeText().length() > time.length() ? copy.timeText() : time;
            range = copy.rangeText().length() > range.length() ? copy.rangeText() : range;
        }
        return first.with(receivers, time, receivers.size() > 1 ? "0.0" : range);
    }

    /**
     * The sighting that ends first takes, from each other receiver, that receiver's next one if it has
     * begun by then. So the nth JOIN that one node heard goes with the nth that another did.
     */
    private static List<ChatEntry> regroup(List<ChatEntry> chain) {
        Map<String, Queue<Sighting>> waiting = new HashMap<>();
        distinctSightings(chain)
                .forEach(sighting -> waiting.computeIfAbsent(sighting.receiver(), name -> new PriorityQueue<>(BY_END))
                        .add(sighting));
        NavigableSet<Sighting> nextByEnd = new TreeSet<>(BY_END);
        NavigableSet<Sighting> nextByStart =
                new TreeSet<>(Comparator.comparingDouble(Sighting::start).thenComparing(BY_END));
        Consumer<Queue<Sighting>> advance =
                queue -> Optional.ofNullable(queue.poll()).ifPresent(next -> {
                    nextByEnd.add(next);
                    nextByStart.add(next);
                });
        waiting.values().forEach(advance);
        List<ChatEntry> entries = new ArrayList<>();
        while (!nextByEnd.isEmpty()) {
            Sighting first = nextByEnd.first();
            List<Sighting> group = new ArrayList<>();
            while (!nextByStart.isEmpty() && nextByStart.first().start() <= first.end()) {
                group.add(nextByStart.pollFirst());
            }
            group.forEach(nextByEnd::remove);
            group.forEach(taken -> advance.accept(requireNonNull(waiting.get(taken.receiver()))));
            entries.add(entry(chain.get(0), group, first));
        }
        return entries;
    }

    /** Wubloader narrows a range when it merges, and keeps no note of the old one. The wider is the receiver's own. */
    private static List<Sighting> distinctSightings(List<ChatEntry> chain) {
        List<Sighting> distinct = new ArrayList<>();
        for (Sighting sighting : chain.stream()
                .flatMap(entry -> Sighting.of(entry).stream())
                .sorted(BY_HEARING)
                .toList()) {
            Sighting last = distinct.isEmpty() ? null : distinct.get(distinct.size() - 1);
            if (last == null
                    || !last.receiver().equals(sighting.receiver())
                    || !last.receipt().equals(sighting.receipt())
                    || sighting.end() > last.end()) {
                distinct.add(sighting);
            }
        }
        return distinct;
    }

    /** @param group in order of start */
    private static ChatEntry entry(ChatEntry content, List<Sighting> group, Sighting endsFirst) {
        Sighting startsLast = group.get(group.size() - 1);
        String time = startsLast.timeText();
        String range = startsLast.rangeText();
        if (group.size() > 1) {
            range = startsLast.end() == endsFirst.end()
                    ? Sighting.asFloat(range)
                    : PythonJson.spell(endsFirst.end() - startsLast.start());
        }
        SortedMap<String, String> receivers = new TreeMap<>(PythonJson::compareEscapedKeys);
        for (Sighting sighting : group) {
            if (!sighting.receiver().equals(Sighting.NOBODY)) {
                receivers.put(sighting.receiver(), sighting.receipt());
            }
            boolean sameRange =
                    sighting.rangeText().equals(range) || (sighting.rangeText().equals("0") && range.equals("0.0"));
            if (!sameRange || !sighting.timeText().equals(time)) {
                receivers.put(Sighting.OWN_TIME + sighting.receiver(), sighting.timeText());
                receivers.put(Sighting.OWN_RANGE + sighting.receiver(), sighting.rangeText());
            }
        }
        return content.with(receivers, time, range);
    }
}
