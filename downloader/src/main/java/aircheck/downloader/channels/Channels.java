package aircheck.downloader.channels;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import aircheck.downloader.recording.RecorderContext;
import aircheck.downloader.source.Source;
import aircheck.downloader.source.TwitchSettings;
import aircheck.downloader.source.TwitchSource;
import aircheck.downloader.source.UrlSource;
import aircheck.downloader.source.YoutubeSource;
import aircheck.model.ChannelSpec;
import aircheck.model.InvalidInputException;
import aircheck.model.RequestHeaders;
import aircheck.model.StreamId;
import aircheck.service.NodeSettings;
import aircheck.service.channels.Channel;
import aircheck.service.channels.ChannelFile;
import aircheck.service.http.Problem;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URL;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The configured channels, with the changes that were made through the API laid over them. */
@Startup
@Singleton
final class Channels {
    private static final Logger LOG = Logger.getLogger(Channels.class);
    private static final int MOST_CHANNELS = 500;

    private final DownloaderSettings settings;
    private final TwitchSettings twitch;
    private final RecorderContext context;
    private final MeterRegistry metrics;
    private final ChannelFile file;
    private final List<ChannelSpec> configured;
    private final Map<String, Recording> recordings = new ConcurrentSkipListMap<>();
    private ChannelFile.Changes changes = ChannelFile.Changes.NONE;
    private volatile @Nullable String fileProblem;

    Channels(
            NodeSettings node,
            DownloaderSettings settings,
            TwitchSettings twitch,
            RecorderContext context,
            MeterRegistry metrics) {
        this.settings = settings;
        this.twitch = twitch;
        this.context = context;
        this.metrics = metrics;
        file = new ChannelFile(node);
        configured = ChannelSpec.parseAll(node.channels().orElse(""));
    }

    @PostConstruct
    synchronized void start() {
        try {
            changes = file.read();
        } catch (IOException damaged) {
            // The configured channels are recorded all the same, and the file is left as it is.
            fileProblem = damaged.getMessage();
            LOG.error(fileProblem);
        }
        changes.added().forEach(this::begin);
        Map<String, RequestHeaders> headers =
                new TreeMap<>(RequestHeaders.parseAll(settings.headers().orElse("")));
        for (ChannelSpec spec : configured) {
            if (changes.leaves(spec)) {
                begin(new Channel(
                        spec,
                        defaultQualities(spec),
                        requireNonNullElse(headers.remove(spec.name()), RequestHeaders.NONE)));
            } else if (changes.removed().contains(spec.name())) {
                LOG.warnf(
                        "%s is not recorded, because it was removed through the API; add it there again to record it",
                        spec.name());
            } else if (!require(spec.name()).channel().spec().equals(spec)) {
                LOG.warnf("%s is recorded as it was added through the API, not as it is configured", spec.name());
            }
        }
        // No name is logged: in a line that lacks its channel, a part of the secret may stand there.
        if (!headers.isEmpty()) {
            LOG.warn(
                    "Some lines of the setting 'headers' are ignored, since they name no channel that is recorded as it is configured");
        }
    }

    @PreDestroy
    void stop() {
        recordings.values().forEach(Recording::close);
    }

    List<String> defaultQualities(ChannelSpec spec) {
        return spec.kind() == ChannelSpec.Kind.TWITCH ? settings.qualities() : List.of(StreamId.SOURCE);
    }

    List<ChannelStatus> statuses() {
        return recordings.values().stream().map(Recording::status).toList();
    }

    ChannelStatus status(String name) {
        return require(name).status();
    }

    /** What keeps this node from storing its channels, if anything does. */
    Optional<String> problem() {
        return recordings.values().stream()
                .flatMap(recording -> recording.diskFailure().stream())
                .findFirst()
                .or(() -> Optional.ofNullable(fileProblem));
    }

    synchronized ChannelStatus add(Channel channel) {
        String name = channel.spec().name();
        if (recordings.containsKey(name)) {
            throw Problem.of(409, "channel '" + name + "' is being recorded already; remove it first to change it")
                    .about("channel")
                    .exception();
        }
        if (recordings.size() >= MOST_CHANNELS) {
            throw new InvalidInputException(
                    "channel", name, "would be one too many: a node records up to " + MOST_CHANNELS);
        }
        save(name, Stream.of(channel), Stream.empty());
        return begin(channel).status();
    }

    synchronized void remove(String name) {
        Recording recording = require(name);
        save(name, Stream.empty(), configured.stream().map(ChannelSpec::name).filter(name::equals));
        recordings.remove(name);
        recording.close();
        LOG.infof("%s is no longer recorded", name);
    }

    /** Replaces what the file says about one name. */
    private void save(String name, Stream<Channel> added, Stream<String> removed) {
        if (fileProblem != null) {
            throw Problem.of(409, fileProblem).exception();
        }
        ChannelFile.Changes next = new ChannelFile.Changes(
                Stream.concat(
                                changes.added().stream()
                                        .filter(other -> !other.spec().name().equals(name)),
                                added)
                        .toList(),
                Stream.concat(changes.removed().stream().filter(other -> !other.equals(name)), removed)
                        .collect(toSet()));
        try {
            file.write(next);
        } catch (IOException failed) {
            throw Problem.of(507, "The change could not be saved, so it was not made: " + failed.getMessage())
                    .exception();
        }
        changes = next;
    }

    private Recording require(String name) {
        Recording recording = recordings.get(name);
        if (recording == null) {
            throw Problem.notFound("channel", name, "is not being recorded; see /api/channels");
        }
        return recording;
    }

    private Recording begin(Channel channel) {
        ChannelSpec spec = channel.spec();
        RecorderContext own = context.with(channel.headers());
        Source source = switch (spec.kind()) {
            case TWITCH -> new TwitchSource(own.client(), twitch, spec.name());
            case URL -> new UrlSource(own.client(), requireNonNull(spec.url()));
            case YOUTUBE -> new YoutubeSource(own.client(), settings.ytDlp(), requireNonNull(spec.url()));
        };
        return recordings.computeIfAbsent(spec.name(), name -> new Recording(channel, source, own, metrics));
    }
}
