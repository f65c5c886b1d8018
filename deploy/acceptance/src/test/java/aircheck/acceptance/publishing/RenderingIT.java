package aircheck.acceptance.publishing;

import static aircheck.acceptance.RunningNode.patiently;
import static aircheck.acceptance.publishing.Studio.ADMIN;
import static aircheck.acceptance.publishing.Studio.JSON;
import static aircheck.acceptance.publishing.Studio.at;
import static aircheck.acceptance.publishing.Studio.edit;
import static aircheck.acceptance.publishing.Studio.id;
import static aircheck.acceptance.publishing.Studio.json;
import static aircheck.acceptance.publishing.Studio.png;
import static aircheck.acceptance.publishing.Studio.signal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import aircheck.acceptance.RunningCutter;
import aircheck.acceptance.RunningNode;
import aircheck.archive.DurableFiles;
import aircheck.model.ContentHash;
import aircheck.model.JsonInput;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.simulator.show.Tool;
import aircheck.simulator.show.Viewing;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RenderingIT {
    private static String stuckEvent;
    private static Path stuckSegment;

    private final Studio studio = Studio.get();

    /** A job reads a segment that never comes. It takes a minute to be given up, so the other tests run meanwhile. */
    @BeforeAll
    static void submitAJobThatGetsStuck() throws Exception {
        Studio studio = Studio.get();
        Segment segment = Segment.of(
                new StreamId("stuck", "source"),
                Studio.START,
                Duration.ofSeconds(2),
                SegmentType.FULL,
                ContentHash.of(new byte[0]));
        stuckSegment = studio.node.archive().file(segment);
        Files.createDirectories(stuckSegment.getParent());
        assertThat(Tool.run(List.of("mkfifo", stuckSegment.toString())).status())
                .isZero();
        stuckEvent = studio.submit(edit("Stuck", "local", "0-2")
                .setAll(json("{'video_channel': 'stuck', 'uploader_whitelist': ['alpha'], 'thumbnail_mode': 'NONE'}")));
    }

    @AfterAll
    static void freeIt() throws Exception {
        Studio.get().node.send("POST", stuckEvent + "/cancel", ADMIN, null);
        try (RandomAccessFile writer = new RandomAccessFile(stuckSegment.toFile(), "rw")) {
            DurableFiles.deleteTree(Studio.get().node.archive().root().resolve("stuck"));
        }
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aJobThatGetsNowhereLosesItsLease() throws Exception {
        studio.await(stuckEvent, row -> row.path("attempts").asInt() > 0);

        assertThat(studio.states(stuckEvent)).startsWith("EDITED", "CLAIMED", "EDITED");
    }

    @Test
    void aJobsMp4HasItsTitleAndChaptersAndWhatIsLeftOutIsNamed() throws Exception {
        Path twice = studio.folder.resolve("twice.ts");
        Tool.ffmpeg(List.of(
                "-i",
                Files.write(studio.folder.resolve("once.ts"), studio.reel.file(0))
                        .toString(),
                "-map",
                "0",
                "-map",
                "0:v",
                "-c",
                "copy",
                twice.toString()));
        studio.node
                .archive()
                .store(
                        new StreamId("angles", "source"),
                        Studio.START,
                        Duration.ofSeconds(2),
                        SegmentType.FULL,
                        Files.readAllBytes(twice));

        JsonNode done = studio.await(
                studio.submit(edit("Angles", "local", "0-2")
                        .put("video_channel", "angles")
                        .put("video_description", "0:00 Wide\n0:01 Close")),
                "DONE");

        assertThat(Tool.run(List.of(
                                "ffprobe",
                                "-v",
                                "error",
                                "-show_entries",
                                "format_tags=title:chapter_tags=title",
                                "-of",
                                "default=nw=1:nk=1",
                                done.path("video_link").asText()))
                        .text()
                        .lines())
                .containsExactly("Wide", "Close", "DB: Angles");
        assertThat(done.path("error").asText()).contains("more than one video track");
        assertThat(studio.node
                        .get("/cut/angles/source.mp4?start=" + at(0) + "&end=" + at(2))
                        .headers()
                        .firstValue("Aircheck-Warning"))
                .get()
                .asString()
                .contains("more than one video track");
    }

    @Test
    void cutsJobsAndTheCommandMakeTheSameTransition() throws Exception {
        String query =
                "?range=" + at(0.5) + "," + at(7.3) + "&range=" + at(11.1) + "," + at(18) + "&transition=fade,1.5";
        Path cut = studio.node.download("/cut/show/source.ts" + query, studio.folder.resolve("transition.ts"));
        assertThat(Viewing.of(cut).numbers()).hasSize(366).startsWith(15, 16).endsWith(538, 539);

        String event = studio.submit(edit("Blended", "local", "0.5-7.3 11.1-18")
                .setAll(json("{'video_transitions': [{'type': 'fade', 'duration': 1.5}]}")));
        assertThat(Viewing.hashes(studio.await(event, "DONE").path("video_link").asText()))
                .isEqualTo(Viewing.hashes(cut));

        String parts = "[" + clip(0.5, 7.3).set("transition", json("{'type': 'fade', 'duration': 1.5}")) + ","
                + clip(11.1, 18) + "]";
        assertThat(command(parts, "render", "-o", "-").output()).isEqualTo(Files.readAllBytes(cut));
        assertThat(command(parts, "render", "--dry-run").text())
                .contains("transition fade", "232 frames copied, 134 encoded");
    }

    @Test
    void validateNamesEveryProblemOfTheEditAndOfWhatItUses() throws Exception {
        Tool run = command(
                "[" + clip(59, 70)
                        + ", {\"type\": \"gap\", \"src\": \"none.png\", \"duration\": 2, \"transition\": [\"spin\", 1]}, {\"type\": \"clip\"}]",
                "validate");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.log().lines().map(line -> line.split(" ", -1)[1]))
                .containsExactlyInAnyOrder("parts[0]", "parts[1].src", "parts[1].transition", "parts[2].src");
    }

    @Test
    void throughTheApiAnEditReachesNoPathNoFilterAndNoInnerAddress() throws Exception {
        ObjectNode edit =
                edit("Prying", "local", "0-2").set("video_effects", json("""
                {'look': 'null,movie=/etc/passwd', 'captions': '/etc/passwd', 'soundtrack': {'src': 'file:///etc/passwd'}, 'parts': [
                  {'type': 'range', 'overlay': {'src': '%s'}, 'transition': {'type': 'fade:x=1', 'duration': 1}},
                  {'type': 'clip', 'src': 'asset:../token', 'end': 1}]}""".formatted(studio.node.url("/status"))));
        assertThat(studio.call(422, "POST", "/api/events", edit).path("errors").findValuesAsText("field"))
                .map(field -> field.replace("video_effects.", ""))
                .containsExactlyInAnyOrder(
                        "look",
                        "captions",
                        "soundtrack.src",
                        "parts[0].overlay.src",
                        "parts[0].transition",
                        "parts[1].src");
        studio.call(401, "POST", "/api/renders/" + new UUID(0, 0) + "/chunks/a?worker=b", null);
    }

    @Test
    void aSharedRenderWhoseWorkerIsKilledHasTheFramesOfOneThatWasLeftAlone() throws Exception {
        Path logo = Files.write(studio.folder.resolve("logo.png"), png(40, 20, 0xFF00FF00, 40));
        String asset = JSON.readTree(HttpClient.newHttpClient()
                        .send(
                                HttpRequest.newBuilder(URI.create(studio.node.url("/api/assets")))
                                        .header("Authorization", "Bearer " + ADMIN)
                                        .POST(HttpRequest.BodyPublishers.ofFile(logo))
                                        .build(),
                                HttpResponse.BodyHandlers.ofString())
                        .body())
                .path("hash")
                .asText();
        Map<String, String> environment = studio.crew();
        environment.put("AIRCHECK_RENDER_WORKERS", "1");
        String link;
        try (RunningCutter helper =
                new RunningCutter("helper", studio.folder, environment).start().awaitUp()) {
            String event = studio.submit(edit("Shared", "local", "0-60")
                    .setAll(json(
                            "{'uploader_whitelist': ['alpha'], 'video_effects': {'width': 480, 'parts': [{'type': 'range', 'overlay': {'src': 'asset:"
                                    + asset + "', 'position': 'center'}}]}}")));
            // With its own worker held still, the node can get further only through the helper.
            ProcessHandle own = encoderOf(studio.node.child("cutter"));
            signal("STOP", own);
            try {
                assertThat(Files.readString(Path.of("/proc/" + own.pid() + "/stat"))
                                .split(" ", -1)[18])
                        .as("its niceness")
                        .isGreaterThanOrEqualTo("10");
                patiently().pollInterval(Duration.ofMillis(20)).until(() -> finishedChunks(event) > 0);
                signal("STOP", encoderOf(helper.process()));
                studio.await(event, row -> row.at("/progress/workers/helper").asInt() > 0);
                assertThatTheFirstReleaseCannotBorrow();
                helper.close();
            } finally {
                signal("CONT", own);
            }
            awaitEachChunk(event, 6);
            link = studio.await(event, "DONE").path("video_link").asText();
        }
        Path alone = studio.folder.resolve("alone.mp4");
        Path work = studio.folder.resolve("kept");
        String parts = "[" + clip(0, 60).set("overlay", json("{'src': 'logo.png', 'position': 'center'}")) + "]";
        assertThat(command(parts, "render", "-o", alone.toString(), "--width", "480", "--keep-work", work.toString())
                        .log())
                .contains("1800 encoded in 6 chunks", "100%");
        assertThat(Viewing.hashes(link)).hasSize(1800).isEqualTo(Viewing.hashes(alone));
        assertThat(work.resolve("render.log")).content().contains("libx264");
    }

    @Test
    void cancellingEndsTheFfmpegOfAJob() throws Exception {
        String image = "data:image/png;base64," + Base64.getEncoder().encodeToString(png(8, 8, 0xFF00FF00, 8));
        String event = studio.submit(edit("Stopped", "local", "0-60")
                .setAll(json("{'video_effects': {'width': 640, 'parts': [{'type': 'range', 'overlay': {'src': '" + image
                        + "'}}]}}")));
        ProcessHandle encoder = encoderOf(studio.node.child("cutter"));
        // Held still, it cannot end by itself.
        signal("STOP", encoder);
        studio.call(200, "POST", event + "/cancel", null);
        patiently().until(() -> !encoder.isAlive());
        assertThat(studio.states(event)).containsExactly("EDITED", "CLAIMED", "UNEDITED");
    }

    /** A cutter of 0.1.0 takes an offer only for an encoder that it has, and asks for the loan without naming an engine. */
    private void assertThatTheFirstReleaseCannotBorrow() throws Exception {
        try (KafkaConsumer<String, String> consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", "127.0.0.1:" + studio.kafkaPort, "auto.offset.reset", "earliest"),
                new StringDeserializer(),
                new StringDeserializer())) {
            List<JsonNode> offers = new ArrayList<>();
            patiently().pollInSameThread().until(() -> {
                consumer.assign(consumer.partitionsFor("aircheck.render-chunks").stream()
                        .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                        .toList());
                consumer.poll(Duration.ofMillis(100))
                        .forEach(message -> offers.add(JsonInput.parse("offer", message.value())));
                return !offers.isEmpty();
            });
            JsonNode offer = offers.get(offers.size() - 1);
            assertThat(offer.path("version").asInt() + " "
                            + offer.path("encoder").asText())
                    .isEqualTo("1 software/2");
            assertThat(studio.call(
                                    409,
                                    studio.sql("select secret from crew_secret"),
                                    "POST",
                                    "/api/renders/" + offer.path("render").asText() + "/chunks/"
                                            + offer.path("chunk").asText() + "?worker=old",
                                    null)
                            .toString())
                    .contains("upgrade the one that asks");
        }
    }

    /** One by one, since a render yields to all other work: on a busy machine only a standstill is a fault. */
    private void awaitEachChunk(String event, int chunks) {
        IntStream.rangeClosed(1, chunks)
                .forEach(count -> studio.await(
                        event,
                        row -> row.path("state").asText().equals("DONE")
                                || row.at("/progress/finished_chunks").asInt() >= count));
    }

    private long finishedChunks(String event) throws IOException {
        Path folder = DurableFiles.list(studio.node.data.resolve("cutter/work")).stream()
                .filter(path -> path.toString().contains(id(event)))
                .findFirst()
                .orElseThrow();
        return DurableFiles.list(folder.resolve("render")).stream()
                .filter(path -> path.getFileName().toString().startsWith("chunk-"))
                .count();
    }

    private static ProcessHandle encoderOf(ProcessHandle cutter) {
        return await().atMost(RunningNode.PATIENCE)
                .pollInterval(Duration.ofMillis(10))
                .until(
                        () -> cutter.children()
                                .filter(child ->
                                        child.info().commandLine().orElse("").matches("\\S*ffmpeg .*overlay.*"))
                                .findAny(),
                        Optional::isPresent)
                .orElseThrow();
    }

    private Tool command(String edit, String name, String... flags) throws IOException {
        Path file = Files.writeString(Files.createTempFile(studio.folder, "edit", ".json"), edit);
        return Tool.run(Stream.concat(
                        Stream.of(
                                RunningNode.LAUNCHER,
                                name,
                                file.toString(),
                                "--archive",
                                studio.node.archive().root().toString()),
                        Stream.of(flags))
                .toList());
    }

    private static ObjectNode clip(double start, double end) {
        return json("{'type': 'clip', 'channel': 'show', 'start': '" + at(start) + "', 'end': '" + at(end) + "'}");
    }
}
