package aircheck.restreamer.requests;

import aircheck.media.encode.EncoderPool;
import aircheck.model.InvalidInputException;
import aircheck.model.Problems;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.edit.Edit;
import aircheck.model.edit.Transition;
import aircheck.service.http.Problem;
import io.vertx.core.MultiMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads {@code start} and {@code end}, or any number of {@code range=START,END}. */
public final class Ranges {
    private Ranges() {}

    public static List<TimeRange> parse(MultiMap query) {
        if (query.getAll("start").size() > 1 || query.getAll("end").size() > 1) {
            throw new InvalidInputException(
                    "start", "and end may be given once; for several ranges, repeat range=START,END");
        }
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

    /** The ranges with what lies between them, which is repeated {@code transition=TYPE,SECONDS}, or empty for a hard cut. */
    public static Edit edit(MultiMap query, StreamId stream, boolean allowHoles, boolean withTransitions) {
        List<TimeRange> ranges = parse(query);
        List<String> given = withTransitions ? query.getAll("transition") : List.of();
        if (ranges.size() > Edit.MOST_PARTS) {
            throw new InvalidInputException("range", "must be given 1 to " + Edit.MOST_PARTS + " times");
        }
        if (!given.isEmpty() && given.size() != ranges.size() - 1) {
            throw new InvalidInputException(
                    "transition",
                    "must be given once between each two ranges, which makes " + (ranges.size() - 1)
                            + ", or not at all");
        }
        Problems problems = new Problems();
        List<@Nullable Transition> transitions = new ArrayList<>();
        for (String text : given) {
            Transition transition = text.isBlank() ? null : Transition.parse("transition", text);
            if (transition != null) {
                EncoderPool.checkTransition("transition", transition, problems);
            }
            transitions.add(transition);
        }
        Edit edit = Edit.of(stream, ranges, transitions, allowHoles, i -> "range " + (i + 1));
        edit.checkLengths(problems);
        if (!problems.items().isEmpty()) {
            throw Problem.of(400, problems.items().get(0).detail())
                    .about("transition")
                    .exception();
        }
        return edit;
    }
}
