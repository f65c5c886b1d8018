package aircheck.downloader.channels;

import static java.util.Comparator.comparing;
import static java.util.Comparator.naturalOrder;

import aircheck.downloader.fetch.HlsClient;
import aircheck.downloader.recording.RecordingStatus;
import aircheck.model.ChannelSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a channel is doing. Its state is that of its worst quality.
 *
 * @param host where its playlist is; never the whole address, which may hold a secret
 * @param state {@code live}, {@code offline}, {@code failing}, or {@code starting} before the first answer
 * @param newestSegmentAgeSeconds from the end of the newest stored segment to now
 */
public record ChannelStatus(
        String name,
        boolean important,
        String source,
        @Nullable String host,
        String state,
        @Nullable String reason,
        @Nullable Double newestSegmentAgeSeconds,
        List<Quality> qualities) {
    public record Quality(
            String name,
            String state,
            @Nullable String reason,
            @Nullable Double newestSegmentAgeSeconds) {}

    static ChannelStatus of(ChannelSpec spec, Map<String, RecordingStatus.Report> reports, Instant now) {
        RecordingStatus.Report worst = Collections.min(reports.values(), comparing(RecordingStatus.Report::state));
        Instant newest = reports.values().stream()
                .map(RecordingStatus.Report::newestEnd)
                .filter(Objects::nonNull)
                .max(naturalOrder())
                .orElse(null);
        List<Quality> qualities = new ArrayList<>();
        reports.forEach((name, report) -> qualities.add(
                new Quality(name, report.state().label(), report.reason(), age(report.newestEnd(), now))));
        return new ChannelStatus(
                spec.name(),
                spec.important(),
                spec.kind().label(),
                spec.url() == null ? null : HlsClient.describe(spec.url()),
                worst.state().label(),
                worst.reason(),
                age(newest, now),
                qualities);
    }

    private static @Nullable Double age(@Nullable Instant end, Instant now) {
        return end == null
                ? null
                : Double.valueOf(Math.max(0, Duration.between(end, now).toMillis()) / 1000.0);
    }
}
