package aircheck.acceptance.publishing;

import static aircheck.acceptance.RunningNode.patiently;
import static aircheck.acceptance.publishing.Studio.edit;
import static aircheck.acceptance.publishing.Studio.id;
import static aircheck.acceptance.publishing.Studio.json;
import static aircheck.acceptance.publishing.Studio.signal;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.acceptance.RunningCutter;
import aircheck.archive.DurableFiles;
import aircheck.model.JsonInput;
import aircheck.model.YoutubeSignIn;
import aircheck.simulator.show.Viewing;
import aircheck.simulator.youtube.SimulatedYoutube;
import aircheck.simulator.youtube.SimulatedYoutube.Call;
import aircheck.simulator.youtube.SimulatedYoutube.Hold;
import aircheck.simulator.youtube.Video;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Three cutters with disks of their own share a database and a broker. The studio's own cutter lacks their locations. */
class ExactlyOnceIT {
    private static final int JOBS = 200;

    private final Studio studio = Studio.get();
    private final SimulatedYoutube youtube = studio.youtube;
    private final List<RunningCutter> cutters = new ArrayList<>();
    private final Map<String, String> events = new LinkedHashMap<>();

    @AfterEach
    void stop() {
        cutters.forEach(RunningCutter::close);
    }

    @Test
    @Timeout(value = 10, unit = MINUTES) // Against a hang: the work alone can take five minutes on two shared cores.
    void twoHundredJobsArePublishedOnceThoughCuttersDieInEveryStateAndTheBrokerStops() throws Exception {
        RunningCutter first = cutter("one", 6).start();
        patiently()
                .until(() ->
                        studio.read("/api/locations").findValuesAsText("name").contains("crew-tube"));
        List<Hold> holds = holdOneJobInEachState();
        Hold frozenJob = youtube.hold("DB: Job 60", Call.LAST_CHUNK, false);
        Hold frozenUpload = youtube.hold("DB: Job 20", Call.START, false);
        submitUpTo(60);
        first.close();
        holds.forEach(Hold::drop);
        cutter("two", 2).start();
        cutter("three", 2).start();
        first.start();

        freezeAnOwnerUntilItsJobHasMovedOn(frozenUpload, "DB: Job 20");
        // Only now, or the cutter that was frozen above might have held this job too, and lost it already.
        submitUpTo(JOBS);
        freezeAnOwnerUntilItsJobHasMovedOn(frozenJob, "DB: Job 60");
        ProcessHandle kafka = studio.node.child("kafka");
        signal("STOP", kafka);
        try {
            awaitDone(done() + 15);
            RunningCutter victim = cutters.get(new Random(5).nextInt(cutters.size()));
            victim.close();
            victim.start();
        } finally {
            kafka.destroyForcibly();
        }
        awaitDone(JOBS);

        assertEachIsPublishedOnce();
        assertThat(youtube.count("DB: Uploading", Call.START))
                .as("it goes on with its session")
                .isOne();
        assertThat(youtube.videos("DB: Changing")
                        .get(0)
                        .resource()
                        .at("/status/privacyStatus")
                        .asText())
                .isEqualTo("private");
        assertThat(youtube.violations()).isEmpty();
        assertKafkaHasEveryChangeInOrder();
    }

    private void submitUpTo(int count) throws Exception {
        for (int i = events.size(); i < count; i++) {
            submit("Job " + i, i % 2 == 0 ? "crew-tube" : "crew-files", range(i));
        }
    }

    private List<Hold> holdOneJobInEachState() throws Exception {
        studio.await(submit("Changing", "crew-tube", "0-2"), "DONE");
        List<Hold> holds = List.of(
                youtube.hold("DB: Changing", Call.UPDATE, false),
                youtube.hold("DB: Uploading", Call.CHUNK, true),
                youtube.hold("DB: Not yet final", Call.LAST_CHUNK, false),
                youtube.hold("DB: Final", Call.LAST_CHUNK, true),
                youtube.hold("DB: Processing", Call.LIST, false));
        studio.call(200, "PATCH", events.get("DB: Changing"), json("{'visibility': 'private'}"));
        submit("Uploading", "crew-tube", "0-20");
        submit("Not yet final", "crew-tube", "0-20");
        submit("Final", "crew-tube", "0-20");
        submit("Processing", "crew-tube", "0-2");
        patiently().until(() -> holds.stream().allMatch(Hold::isReached));
        List<String> states = new ArrayList<>();
        for (String event : events.values()) {
            states.add(studio.read(event).path("state").asText());
        }
        assertThat(states).containsExactly("MODIFIED", "CLAIMED", "FINALIZING", "FINALIZING", "TRANSCODING");
        return holds;
    }

    /** The old owner wakes in the middle of its upload, and must make no second video. */
    private void freezeAnOwnerUntilItsJobHasMovedOn(Hold hold, String title) throws Exception {
        patiently().until(hold::isReached);
        String owner = studio.read(events.get(title)).path("uploader").asText();
        RunningCutter frozen = cutters.stream()
                .filter(cutter -> cutter.name.equals(owner))
                .findFirst()
                .orElseThrow();
        signal("STOP", frozen.process());
        hold.drop();
        assertThat(studio.await(events.get(title), "DONE").path("uploader").asText())
                .isNotEqualTo(owner);
        signal("CONT", frozen.process());
    }

    private void assertEachIsPublishedOnce() throws Exception {
        List<String> local = new ArrayList<>();
        for (var event : events.entrySet()) {
            JsonNode row = studio.read(event.getValue());
            if (row.path("upload_location").asText().equals("crew-tube")) {
                assertThat(youtube.videos(event.getKey()))
                        .map(Video::id)
                        .containsExactly(row.path("video_id").asText());
            } else {
                local.add(row.path("video_id").asText());
            }
        }
        patiently().untilAsserted(() -> {
            List<Path> left = new ArrayList<>();
            for (RunningCutter cutter : cutters) {
                left.addAll(DurableFiles.list(cutter.data.resolve("videos")));
                left.addAll(DurableFiles.list(cutter.data.resolve("cutter/work")));
            }
            assertThat(left).map(path -> path.getFileName().toString()).containsExactlyInAnyOrderElementsOf(local);
        });
        for (String title : List.of("DB: Uploading", "DB: Not yet final", "DB: Final")) {
            assertThat(studio.view(youtube.videos(title).get(0).content()).faults(30, "0-20", true))
                    .isEmpty();
        }
        cutters.forEach(RunningCutter::awaitUp);
        // Through the studio's front door, which sends the player to the node that has it.
        assertThat(Viewing.of(studio.read(events.get("DB: Job 101"))
                                .path("video_link")
                                .asText())
                        .faults(30, range(101), true))
                .isEmpty();
    }

    private void assertKafkaHasEveryChangeInOrder() throws Exception {
        patiently().until(() -> studio.sql("select count(*) from outbox").equals("0"));
        Map<String, Set<JsonNode>> messages = new HashMap<>();
        try (KafkaConsumer<String, String> consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", "127.0.0.1:" + studio.kafkaPort),
                new StringDeserializer(),
                new StringDeserializer())) {
            List<TopicPartition> topic = List.of(new TopicPartition("aircheck.cut-jobs", 0));
            consumer.assign(topic);
            consumer.seekToBeginning(topic);
            long end = consumer.endOffsets(topic).get(topic.get(0));
            while (consumer.position(topic.get(0)) < end) {
                consumer.poll(Duration.ofSeconds(1))
                        .forEach(message -> messages.computeIfAbsent(message.key(), key -> new LinkedHashSet<>())
                                .add(JsonInput.parse("message", message.value())));
            }
        }
        for (String event : events.values()) {
            assertThat(messages.get(id(event)).stream()
                            .skip(1)
                            .map(message -> message.path("state").asText()))
                    .containsExactlyElementsOf(studio.states(event));
        }
        String manual = Files.readString(aircheck.acceptance.RunningNode.ROOT.resolve("docs/formats.md"));
        assertThat(messages.values().iterator().next().iterator().next().fieldNames())
                .toIterable()
                .allMatch(field -> manual.contains('"' + field + '"'));
    }

    private static String range(int job) {
        return job % 29 * 2 + "-" + (job % 29 * 2 + 2);
    }

    private String submit(String title, String location, String range) throws Exception {
        String event = studio.submit(edit(title, location, range).put("sheet_name", "Crew"));
        events.put("DB: " + title, event);
        return event;
    }

    private int done() throws Exception {
        return studio.read("/api/events?sheet=Crew&state=DONE&limit=1")
                .path("total")
                .asInt();
    }

    private void awaitDone(int count) {
        patiently().pollInterval(Duration.ofMillis(500)).until(this::done, done -> done >= Math.min(count, JOBS));
    }

    private RunningCutter cutter(String name, int jobs) throws IOException {
        Map<String, String> environment = studio.crew();
        environment.putAll(Map.of(
                "AIRCHECK_JOB_LEASE",
                "5s",
                "AIRCHECK_MAX_JOBS",
                "" + jobs,
                "AIRCHECK_LOCATION_CREW_FILES_TYPE",
                "local",
                "AIRCHECK_LOCATION_CREW_TUBE_TYPE",
                "youtube",
                "AIRCHECK_LOCATION_CREW_TUBE_CREDENTIALS",
                studio.folder.resolve("crew.json").toString(),
                "AIRCHECK_LOCATION_CREW_TUBE_CHUNK_SIZE",
                "256KiB",
                "AIRCHECK_LOCATION_CREW_TUBE_DAILY_UPLOADS",
                "1000"));
        YoutubeSignIn account = SimulatedYoutube.account();
        DurableFiles.replace(
                studio.folder.resolve("crew.json"),
                new YoutubeSignIn("200-crew", account.clientSecret(), account.refreshToken()).json());
        cutters.add(new RunningCutter(name, studio.folder, environment));
        return cutters.get(cutters.size() - 1);
    }
}
