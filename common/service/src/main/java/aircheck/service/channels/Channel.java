package aircheck.service.channels;

import static java.util.Objects.requireNonNullElse;

import aircheck.model.ChannelSpec;
import aircheck.model.InvalidInputException;
import java.util.List;

/** A channel and the qualities to record of it. */
public record Channel(ChannelSpec spec, List<String> qualities) {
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
