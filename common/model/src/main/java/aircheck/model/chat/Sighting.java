package aircheck.model.chat;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One receiver's hearing of one message, with the range that this receiver gave it. Sightings are the
 * state that merges: an entry can always be taken apart into exactly those that it was made of.
 *
 * @param receipt when it was heard, as it is spelled
 */
record Sighting(String receiver, String receipt, String timeText, String rangeText, double start, double end) {
    /** The keys of {@code receivers} that hold a receiver's own time and range, where they are not the entry's. */
    static final String OWN_TIME = "~time:";

    static final String OWN_RANGE = "~range:";

    /** Stands in for an entry that names none. No name in JSON can be a bare quote. */
    static final String NOBODY = "\"";

    private static final Pattern NUMBER = Pattern.compile("\\d{1,12}(\\.\\d+)?(e-\\d+)?");

    static boolean isBookkeeping(String key) {
        return key.startsWith(OWN_TIME) || key.startsWith(OWN_RANGE);
    }

    static List<Sighting> of(ChatEntry entry) {
        SortedMap<String, String> receivers = entry.receivers();
        List<Sighting> sightings = new ArrayList<>(receivers.size());
        receivers.forEach((name, receipt) -> {
            if (!isBookkeeping(name)) {
                sightings.add(
                        of(entry, name, receipt, receivers.get(OWN_TIME + name), receivers.get(OWN_RANGE + name)));
            }
        });
        return sightings.isEmpty() ? List.of(of(entry, NOBODY, "0", null, null)) : sightings;
    }

    private static Sighting of(
            ChatEntry entry, String receiver, String receipt, @Nullable String ownTime, @Nullable String ownRange) {
        boolean own = ownTime != null
                && ownRange != null
                && NUMBER.matcher(ownTime).matches()
                && NUMBER.matcher(ownRange).matches();
        String time = own ? requireNonNull(ownTime) : entry.timeText();
        String range = own ? requireNonNull(ownRange) : entry.rangeText();
        double start = PythonJson.number(time);
        double length = PythonJson.number(range);
        // An exact entry has no bookkeeping to keep a spelling in, so an exact sighting has only one.
        return length == 0
                ? new Sighting(receiver, receipt, asFloat(time), "0", start, start)
                : new Sighting(receiver, receipt, time, range, start, start + length);
    }

    static String asFloat(String number) {
        return number.indexOf('.') < 0 && number.indexOf('e') < 0 ? number + ".0" : number;
    }

    /** In order of time, for receipts that are numbers. */
    static int compareReceipts(String one, String other) {
        int byLength = Integer.compare(asFloat(one).indexOf('.'), asFloat(other).indexOf('.'));
        return byLength != 0 ? byLength : one.compareTo(other);
    }
}
