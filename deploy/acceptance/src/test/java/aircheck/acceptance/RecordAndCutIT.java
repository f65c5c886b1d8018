package aircheck.acceptance;

import static aircheck.acceptance.RunningNode.patiently;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import aircheck.archive.Archive;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.Times;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Samples;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Tool;
import aircheck.simulator.show.Viewing;
import aircheck.simulator.twitch.Broadcast;
import aircheck.simulator.twitch.Fault;
import aircheck.simulator.twitch.LoopbackServer;
import aircheck.simulator.twitch.SimulatedTwitch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** One node records from the stand-ins, through their faults, and what it recorded is played and cut. */
class RecordAndCutIT {
    private static final Instant START = Instant.parse("2026-01-01T11:59:50Z");

    @TempDir
    static Path folder;

    private static SimulatedTwitch twitch;
    private static LoopbackServer web;
    private static RunningNode node;
    private static int kafkaPort;

    @BeforeAll
    static void start() throws IOException {
        twitch = new SimulatedTwitch();
        web = new LoopbackServer();
        kafkaPort = RunningNode.freePort();
        List<String> arguments = new ArrayList<>(
                List.of("show!", "late!", "--node", "alpha", "--kafka-port", Integer.toString(kafkaPort)));
        if (Files.isDirectory(Samples.path("video"))) {
            web.route(
                    "/video/",
                    exchange -> LoopbackServer.reply(
                            exchange,
                            200,
                            Files.readAllBytes(Samples.path(
                                    exchange.getRequestURI().getPath().substring(1)))));
            web.put(
                    "/video/h264-aac-bipbop/playlist.m3u8",
                    "#EXTM3U\n#EXTINF:10.01,\nbipbop0.ts\n#EXTINF:10.01,\nbipbop1.ts\n#EXT-X-ENDLIST\n");
            realStreams()
                    .map(Arguments::get)
                    .forEach(stream ->
                            arguments.add(stream[0] + ":url:" + web.url("/video/" + stream[0] + "/" + stream[1])));
        }
        node = RunningNode.up(folder.resolve("data"), twitch, arguments.toArray(String[]::new))
                .awaitStatus(200);
    }

    @AfterAll
    static void stop() throws IOException {
        node.close();
        twitch.close();
        web.close();
    }

    @Test
    void aShowWithEveryFaultIsRecordedWholeAnnouncedAndCutExactly() throws Exception {
        Iterator<Reel.Clip> clips = new Show().film(24).clips().iterator();
        Reel.Clip ad = new Show().from(1000).film(2).clips().get(0);
        Broadcast show = twitch.channel("show").begin(START, new byte[0]);
        show.publish(clips.next());
        show.publish(clips.next(), Fault.CUT_OFF);
        show.publish(clips.next(), Fault.STALL);
        awaitFull("show", 3);
        assertThat(node.json("/api/channels/show").path("state").asText()).isEqualTo("live");

        show.expireSessions();
        show.publish(clips.next());
        show.publish(clips.next());
        awaitFull("show", 5);

        show.renumber(1419);
        show.publish(clips.next());
        awaitFull("show", 6);
        show.renumber(2);
        show.publish(clips.next());
        show.prefetch(ad);
        awaitFull("show", 7);

        show.publishAd(ad);
        clips.next();
        show.publish(clips.next());
        show.publish(clips.next());
        awaitFull("show", 9);

        show.end();
        patiently()
                .until(() ->
                        node.json("/api/channels/show").path("state").asText().equals("offline"));
        show.begin(START.plusSeconds(20), new byte[0]);
        clips.forEachRemaining(show::publish);
        List<Segment> stored = awaitFull("show", 11);

        assertThat(Viewing.of(cut("show", "ts", "1.25-13.51", "")).faults(30, "1.25-13.51", true))
                .isEmpty();
        assertThat(Viewing.of(cut("show", "mp4", "0.5-23.1", "&allow_holes=true"))
                        .faults(30, "0.5-14 16-23.1", true))
                .isEmpty();
        assertThat(node.get("/status").statusCode()).isEqualTo(200);
        assertAnnounced(stored);
    }

    @Test
    void fragmentedMp4ThatBeginsThreeHoursInPlaysAndCuts() throws Exception {
        Reel reel = new Show().fragmentedMp4().timestampsFrom(3 * 3600).film(8);
        reel.clips().forEach(twitch.channel("late").begin(START, reel.init())::publish);
        awaitFull("late", 4);
        Viewing played = Viewing.of(node.url("/playlist/late.m3u8?start=" + START + "&end=" + START.plusSeconds(8)));
        assertThat(played.faults(30, "0-8", true)).isEmpty();
        assertThat(Viewing.of(cut("late", "mkv", "0.7-7.3", "")).faults(30, "0.7-7.3", true))
                .isEmpty();
    }

    static Stream<Arguments> realStreams() {
        return Stream.of(
                Arguments.of("h264-aac-pts-wrap", "playlist.m3u8", 10, 480),
                Arguments.of("h264-aac-discontinuity", "playlist-video.m3u8", 5, 205),
                Arguments.of("h264-aac-bipbop", "playlist.m3u8", 2, 300),
                Arguments.of("hevc-aac", "media.m3u8", 4, 600),
                Arguments.of("fmp4-two-segments", "playlist.m3u8", 2, 30),
                Arguments.of("fmp4-separate-audio", "playlist.m3u8", 12, 90));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("realStreams")
    void realStreamsAreRecordedPlayedAndCut(String channel, String playlist, int segments, int frames)
            throws Exception {
        assumeTrue(Files.exists(Samples.path("video/" + channel)), "the sample data is not here");
        List<Segment> stored = awaitFull(channel, segments);
        Instant start = stored.get(0).start();
        Instant end = stored.get(segments - 1).end();
        Viewing played = Viewing.of(node.url("/playlist/" + channel + "/source.m3u8?start=" + start + "&end=" + end));
        assertThat(played.numbers()).hasSize(frames);
        assertThat(played.soundSeconds()).isPositive();
        assertThat(played.complaints())
                .noneMatch(line -> line.contains("[h264 ") || line.contains("[hevc ") || line.contains("[aac "));

        List<byte[]> source =
                thumbnails(node.url("/playlist/" + channel + "/source.m3u8?start=" + start + "&end=" + end));
        Duration tenth = Duration.between(start, end).dividedBy(10);
        for (String format : List.of("ts", "mp4")) {
            Path file = node.download(
                    "/cut/" + channel + "/source." + format + "?start="
                            + start.plus(tenth).plusMillis(13) + "&end=" + end.minus(tenth),
                    folder.resolve("real." + format));
            Viewing cut = Viewing.of(file);
            List<byte[]> shown = thumbnails(file);
            assertThat(IntStream.rangeClosed(frames / 10 - 2, frames / 10 + 2)
                            .map(first -> IntStream.range(0, shown.size())
                                    .map(i -> difference(shown.get(i), source.get(first + i)))
                                    .max()
                                    .orElseThrow())
                            .min()
                            .orElseThrow())
                    .as("the largest difference of any frame from its source")
                    .isLessThanOrEqualTo(6);
            assertThat(cut.complaints()).isEmpty();
            assertThat(cut.numbers().size()).isCloseTo(frames * 8 / 10, within(2));
            assertThat(cut.times()).isSorted().doesNotHaveDuplicates();
            assertThat(cut.soundSeconds()).isCloseTo(tenth.toMillis() * 0.008, within(0.1));
        }
    }

    /** Each frame, as 32 by 18 grey pixels. */
    private static List<byte[]> thumbnails(Object video) throws IOException {
        byte[] all = Tool.ffmpeg(List.of(
                        "-i",
                        video.toString(),
                        "-vf",
                        "scale=32:18:flags=area,format=gray",
                        "-fps_mode",
                        "passthrough",
                        "-f",
                        "rawvideo",
                        "-"))
                .output();
        return IntStream.range(0, all.length / 576)
                .mapToObj(i -> Arrays.copyOfRange(all, 576 * i, 576 * i + 576))
                .toList();
    }

    private static int difference(byte[] one, byte[] other) {
        return IntStream.range(0, one.length)
                .map(i -> Math.abs((one[i] & 0xFF) - (other[i] & 0xFF)))
                .max()
                .orElseThrow();
    }

    private static Path cut(String channel, String format, String seconds, String more)
            throws IOException, InterruptedException {
        String range = Stream.of(seconds.split("-", -1))
                .map(time ->
                        START.plus(Times.tryParseSeconds(time).orElseThrow()).toString())
                .collect(joining(","));
        return node.download(
                "/cut/" + channel + "/source." + format + "?range=" + range + more, folder.resolve("cut." + format));
    }

    /** Waits until the archive has just this many segments of the channel, all full, and the restreamer knows the last. */
    private static List<Segment> awaitFull(String channel, int count) {
        StreamId stream = new StreamId(channel, "source");
        Archive archive = node.archive();
        List<Segment> stored = patiently()
                .until(
                        () -> archive.hours(stream).stream()
                                .flatMap(hour -> archive.segments(stream, hour).stream())
                                .toList(),
                        found -> found.size() == count
                                && found.stream().allMatch(segment -> segment.type() == SegmentType.FULL));
        String playlist = "/playlist/" + stream + ".m3u8?start=" + stored.get(0).start() + "&end="
                + stored.get(count - 1).end();
        patiently()
                .untilAsserted(() -> assertThat(node.get(playlist).body())
                        .contains(stored.stream().map(Segment::path).toList()));
        return stored;
    }

    private static void assertAnnounced(List<Segment> stored) {
        Map<String, Object> config =
                Map.of("bootstrap.servers", "127.0.0.1:" + kafkaPort, "auto.offset.reset", "earliest");
        try (KafkaConsumer<String, String> consumer =
                new KafkaConsumer<>(config, new StringDeserializer(), new StringDeserializer())) {
            consumer.assign(List.of(new TopicPartition("aircheck.segments", 0)));
            List<String> events = new ArrayList<>();
            List<String> expected = stored.stream()
                    .map(segment -> """
                    show/source {"version":1,"node":"alpha","channel":"show","quality":"source","hour":"%s","name":"%s","path":"%s",\
                    "start":"%s","duration":2.0,"type":"full","hash":"%s","size":%d}""".formatted(
                                    segment.hour(),
                                    segment.fileName(),
                                    segment.path(),
                                    Times.format(segment.start()),
                                    segment.hash(),
                                    node.archive().size(segment)))
                    .toList();
            patiently().pollInSameThread().untilAsserted(() -> {
                consumer.poll(Duration.ofMillis(200)).forEach(event -> events.add(event.key() + " " + event.value()));
                assertThat(events).containsAll(expected);
            });
        }
        patiently()
                .untilAsserted(() -> assertThat(node.get("/metrics").body())
                        .containsPattern("aircheck_events_heard_total\\{topic=\"aircheck.segments\"\\} [1-9]"));
    }
}
