package aircheck.service.channels;

import static java.util.Objects.requireNonNullElse;

import aircheck.model.ChannelSpec;
import aircheck.model.InvalidInputException;
import aircheck.model.RequestHeaders;
import java.util.List;

/** A channel, the qualities to record of it, and the headers to ask with. */
public record Channel(ChannelSpec spec, List<String> qualities, RequestHeaders headers) {
    private static final int MOST_QUALITIES = 10;

    public Channel {
        if (qualities.isEmpty() || qualities.size() > MOST_QUALITIES) {
            throw new InvalidInputException("qualities", "must name 1 to " + MOST_QUALITIES + " qualities");
        }
        qualities = qualities.stream()
                .map(quality -> ChannelSpec.requireQuality(
                        "qualities", requireNonNullElse(quality, "").strip()))
                .distinct()
                .toList();
    }
}
