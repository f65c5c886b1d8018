package aircheck.restreamer.requests;

import aircheck.model.InvalidInputException;
import aircheck.model.TimeRange;
import io.vertx.core.MultiMap;
import java.util.List;

/** Reads {@code start} and {@code end}, or any number of {@code range=START,END}. */
public final class Ranges {
    private Ranges() {}

    public static List<TimeRange> parse(MultiMap query) {
        if (!query.contains("range")) {
            return List.of(TimeRange.parse(query.get("start"), query.get("end")));
        }
        if (query.contains("start") || query.contains("end")) {
            throw new InvalidInputException(
                    "range", "cannot be given together with start or end; use one or the other");
        }
        return query.getAll("range").stream()
                .map(range -> TimeRange.parsePair("range", range))
                .toList();
    }
}
