package aircheck.restreamer.cut;

import static java.util.Objects.requireNonNullElse;

import aircheck.media.cut.Container;
import aircheck.media.cut.CutType;
import aircheck.model.Flags;
import aircheck.model.InvalidInputException;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.Times;
import aircheck.restreamer.requests.Ranges;
import io.vertx.core.MultiMap;
import java.util.List;

/** What a request to {@code /cut} asks for. */
record CutRequest(StreamId stream, List<TimeRange> ranges, boolean allowHoles, CutType type, Container container) {
    /** @param file the quality and the extension, such as {@code source.mp4} */
    static CutRequest parse(String channel, String file, MultiMap query) {
        Container container = Container.ofFileName("format", file);
        StreamId stream = new StreamId(
                channel, file.substring(0, file.length() - container.extension().length()));
        CutType type = CutType.parse("type", requireNonNullElse(query.get("type"), "smart"));
        List<TimeRange> ranges = Ranges.parse(query);
        if (type != CutType.ROUGH) {
            requireHardCuts(query.getAll("transition"), ranges.size());
        }
        return new CutRequest(stream, ranges, Flags.parse("allow_holes", query.get("allow_holes")), type, container);
    }

    /** A name for the download, with nothing in it that a header or a file system could trip on. */
    String fileName(Container written) {
        return (stream.channel() + "-" + Times.format(ranges.get(0).start())).replaceAll("[^\\w.-]", "-")
                + written.extension();
    }

    private static void requireHardCuts(List<String> transitions, int ranges) {
        if (!transitions.isEmpty() && transitions.size() != ranges - 1) {
            throw new InvalidInputException(
                    "transition",
                    "is given " + transitions.size() + " times for " + ranges
                            + " ranges; give one between each two, or none");
        }
        for (String transition : transitions) {
            if (!transition.isBlank()) {
                throw new InvalidInputException(
                        "transition", transition, "is not supported; leave it empty for a hard cut");
            }
        }
    }
}
