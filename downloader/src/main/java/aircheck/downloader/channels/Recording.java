package aircheck.downloader.channels;

import aircheck.downloader.recording.Recorder;
import aircheck.downloader.recording.RecorderContext;
import aircheck.downloader.recording.RecordingStatus;
import aircheck.downloader.source.Source;
import aircheck.model.ChannelSpec;
import aircheck.model.StreamId;
import aircheck.service.channels.Channel;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The recorders of one channel, and their gauges. */
final class Recording implements AutoCloseable {
    private final Channel channel;
    private final Clock clock;
    private final MeterRegistry metrics;
    private final Map<String, Recorder> recorders = new LinkedHashMap<>();
    private final List<Gauge> gauges = new ArrayList<>();

    Recording(Channel channel, Source source, RecorderContext context, MeterRegistry metrics) {
        this.channel = channel;
        this.metrics = metrics;
        clock = context.clock();
        ChannelSpec spec = channel.spec();
        for (String quality : channel.qualities()) {
            Recorder recorder = new Recorder(context, new StreamId(spec.name(), quality), source, spec.important());
            recorders.put(quality, recorder);
            String[] tags = {"channel", spec.name(), "quality", quality, "important", Boolean.toString(spec.important())
            };
            gauges.add(Gauge.builder(
                            "aircheck.channel.live",
                            () -> recorder.report().state() == RecordingStatus.State.LIVE ? 1 : 0)
                    .tags(tags)
                    .register(metrics));
            gauges.add(Gauge.builder(
                            "aircheck.channel.newest.segment.timestamp.seconds",
                            () -> Optional.ofNullable(recorder.report().newestEnd())
                                    .map(Instant::getEpochSecond)
                                    .orElse(0L))
                    .tags(tags)
                    .register(metrics));
        }
    }

    Channel channel() {
        return channel;
    }

    ChannelStatus status() {
        Map<String, RecordingStatus.Report> reports = new LinkedHashMap<>();
        recorders.forEach((quality, recorder) -> reports.put(quality, recorder.report()));
        return ChannelStatus.of(channel.spec(), reports, clock.instant());
    }

    Optional<String> diskFailure() {
        return recorders.values().stream()
                .map(Recorder::report)
                .filter(RecordingStatus.Report::diskFails)
                .map(report -> String.valueOf(report.reason()))
                .findFirst();
    }

    @Override
    public void close() {
        recorders.values().forEach(Recorder::close);
        gauges.forEach(metrics::remove);
    }
}
