package aircheck.acceptance.publishing;

import static aircheck.acceptance.RunningNode.patiently;
import static aircheck.acceptance.publishing.Studio.JSON;
import static aircheck.acceptance.publishing.Studio.START;
import static aircheck.acceptance.publishing.Studio.edit;
import static aircheck.acceptance.publishing.Studio.id;
import static aircheck.acceptance.publishing.Studio.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.acceptance.RunningNode;
import aircheck.archive.ChatFolder;
import aircheck.archive.DurableFiles;
import aircheck.model.ContentHash;
import aircheck.model.TimeRange;
import aircheck.model.YoutubeSignIn;
import aircheck.model.chat.ChatEntry;
import aircheck.model.chat.IrcLine;
import aircheck.model.chat.Minute;
import aircheck.simulator.youtube.SimulatedYoutube;
import aircheck.simulator.youtube.SimulatedYoutube.Call;
import aircheck.simulator.youtube.SimulatedYoutube.Hold;
import aircheck.simulator.youtube.Video;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Side by side, since most of their time is spent in the cutter's own pauses. */
class YoutubeIT {
    private final Studio studio = Studio.get();
    private final SimulatedYoutube youtube = studio.youtube;

    @AfterEach
    void keptToTheProtocol() {
        assertThat(youtube.violations()).isEmpty();
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void anUploadBrokenAtSeveralOffsetsArrivesWhole() throws Exception {
        byte[] expected =
                Files.readAllBytes(studio.download(studio.await(studio.submit(edit("Broken", "local", "0-30")), "DONE")
                        .path("video_link")
                        .asText()));
        youtube.breakAt("DB: Broken", List.of(0L, 1L, 262_144L, 262_145L, 700_001L, expected.length - 1L));
        youtube.refuse("DB: Broken", Call.CHUNK, 1, 503, "backendError", "Try again");
        youtube.refuse("DB: Broken", Call.STATUS, 1, 401, "authError", "The token has expired");
        studio.await(studio.submit(edit("Broken", "tube", "0-30")), "DONE");
        assertThat(youtube.videos("DB: Broken"))
                .singleElement()
                .extracting(video -> ContentHash.of(video.content()))
                .isEqualTo(ContentHash.of(expected));
        assertThat(youtube.count("DB: Broken", Call.START)).isOne();
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aVideoGetsItsExtrasOnceAndLaterChangesKeepWhatWasSetOnYoutube() throws Exception {
        Instant sent = START.plusSeconds(41);
        ChatEntry said = ChatEntry.of(
                IrcLine.parse("@id=1 :ann!u@h PRIVMSG #show :hello").orElseThrow(),
                "node",
                sent,
                new TimeRange(sent, sent));
        new ChatFolder(studio.node.archive(), "show")
                .write(Minute.of(sent), out -> out.write((said + "\n").getBytes(UTF_8)));
        Hold added = youtube.hold("DB: Dressed", Call.PLAYLIST_ADD, true);
        added.drop();
        String event = studio.submit(edit("Dressed", "tube", "40.5-43")
                .setAll(json("{'public': false, 'video_tags': ['best OF'], 'thumbnail_mode': 'BARE'}")));
        JsonNode row = studio.await(event, "DONE");
        Video video = youtube.videos("DB: Dressed").get(0);
        assertThat(added.isReached()).isTrue();
        assertThat(row.path("video_link").asText()).isEqualTo("https://youtu.be/" + video.id());
        assertThat(studio.view(video.content()).faults(30, "40.5-43", true)).isEmpty();
        assertThat(video.resource().at("/status/privacyStatus").asText()).isEqualTo("unlisted");
        assertThat(video.playlists()).containsExactly("PL-best");
        assertThat(video.captions()).containsExactly("1\n00:00:00,500 --> 00:00:02,500\nann: hello\n\n");

        video.resource().withObjectProperty("status").put("license", "creativeCommon");
        studio.call(
                200,
                "PATCH",
                event,
                json("{'video_title': 'Redressed', 'visibility': 'private', 'video_tags': ['songs']}"));
        studio.await(event, "DONE");
        assertThat(studio.states(event))
                .containsExactly("EDITED", "CLAIMED", "FINALIZING", "TRANSCODING", "DONE", "MODIFIED", "DONE");
        assertThat(video.title()).isEqualTo("DB: Redressed");
        assertThat(video.resource().path("status").toString()).contains("private", "creativeCommon");
        assertThat(video.playlists()).containsExactly("PL-songs");
        assertThat(video.thumbnails()).hasSize(1);

        video.resource().withObjectProperty("status").put("privacyStatus", "unlisted");
        video.resource().withObjectProperty("snippet").put("title", "Named on YouTube");
        String linked = studio.create(json("{'description': 'Logged', 'tags': ['logged']}"));
        studio.call(
                200,
                "POST",
                linked + "/manual-link",
                json("{'upload_location': 'tube', 'link': 'https://youtu.be/" + video.id() + "'}"));
        studio.call(200, "PATCH", linked, json("{'video_title': 'Redressed'}"));
        studio.await(linked, "DONE");
        assertThat(video.resource().toString())
                .contains("DB: Redressed", "unlisted", "songs")
                .doesNotContain("ogged");

        youtube.refuse("DB: Redressed", Call.UPDATE, 1, 403, "forbidden", "Not now");
        studio.call(200, "PATCH", event, json("{'visibility': 'public'}"));
        assertThat(studio.await(event, found -> found.hasNonNull("error"))
                        .path("state")
                        .asText())
                .isEqualTo("MODIFIED");
        studio.call(200, "POST", event + "/submit", null);
        studio.await(event, "DONE");
        assertThat(video.resource().at("/status/privacyStatus").asText()).isEqualTo("public");
    }

    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @EnumSource(names = {"START", "CHUNK", "LAST_CHUNK"})
    void aDestinationThatAlwaysAnswers400IsTriedOnce(Call call) throws Exception {
        youtube.refuse("DB: Refused " + call, call, 100, 400, "invalidMetadata", "Never");
        JsonNode row = studio.await(studio.submit(edit("Refused " + call, "tube", "0-10")), "UNEDITED");
        assertThat(row.path("error").asText()).contains("400", "invalidMetadata: Never");
        assertThat(row.path("uploader").asText()).isEqualTo("alpha");
        assertThat(youtube.count("DB: Refused " + call, call)).isOne();
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aRejectionIsReportedAndARefusedThumbnailOnlyWarns() throws Exception {
        youtube.neverProcess("DB: Rejected");
        youtube.refuse("DB: Plain", Call.THUMBNAIL, 100, 403, "forbidden", "The channel is not verified");
        String rejected = studio.submit(edit("Rejected", "tube", "0-2"));
        String plain = studio.submit(edit("Plain", "tube", "0-2").put("thumbnail_mode", "BARE"));
        patiently().until(() -> youtube.count("DB: Rejected", Call.LIST) >= 2);
        assertThat(studio.read(rejected).path("state").asText()).isEqualTo("TRANSCODING");
        youtube.videos("DB: Rejected")
                .get(0)
                .resource()
                .withObjectProperty("status")
                .put("rejectionReason", "duplicate")
                .put("uploadStatus", "rejected");
        assertThat(studio.await(rejected, "UNEDITED").path("error").asText()).contains("rejected: duplicate");
        assertThat(studio.await(plain, "DONE").path("error").asText()).contains("thumbnail", "not verified");
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void cancellingStopsTheUploadAndIsTooLateOnceItIsFinalizing() throws Exception {
        Hold chunk = youtube.hold("DB: Cancelled", Call.CHUNK, false);
        String event = studio.submit(edit("Cancelled", "tube", "0-10"));
        patiently().until(chunk::isReached);
        studio.await(event, row -> row.at("/progress/stage").asText().equals("uploading"));
        studio.call(200, "POST", event + "/cancel", null);
        // Its folder goes only once its thread has ended, which the held request does not let it do by itself.
        patiently()
                .untilAsserted(() -> assertThat(DurableFiles.list(studio.node.data.resolve("cutter/work")))
                        .noneMatch(path -> path.toString().contains(id(event))));
        chunk.drop();
        assertThat(youtube.count("DB: Cancelled", Call.CHUNK)).isOne();

        Hold last = youtube.hold("DB: Cancelled", Call.LAST_CHUNK, false);
        studio.call(200, "POST", event + "/submit", null);
        patiently().until(last::isReached);
        studio.call(409, "POST", event + "/cancel", null);
        studio.call(409, "POST", event + "/reset", null);
        last.drop();
        studio.await(event, "DONE");
        assertThat(youtube.videos("DB: Cancelled")).hasSize(1);
    }

    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @ValueSource(booleans = {false, true})
    void aSessionThatExpiresWhileItsOutcomeIsUnknownStillMakesOneVideo(boolean wentThrough) throws Exception {
        String title = "DB: Expired " + wentThrough;
        Hold last = youtube.hold(title, Call.LAST_CHUNK, wentThrough);
        String event = studio.submit(edit(title, "tube", "0-2"));
        patiently().until(last::isReached);
        youtube.expireSessions(title);
        last.drop();
        String id = studio.await(event, "DONE").path("video_id").asText();
        assertThat(youtube.videos(title)).map(Video::id).containsExactly(id);
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void jobsWaitForTheQuotaToResetWhetherWeOrYoutubeCountedIt() throws Exception {
        YoutubeSignIn account = SimulatedYoutube.account();
        Files.write(
                studio.folder.resolve("tight.json"),
                new YoutubeSignIn("999-other", account.clientSecret(), account.refreshToken()).json());
        youtube.refuse(
                "DB: Quota 3", Call.START, 1, 429, "rateLimitExceeded", "Quota exceeded for 'Video Uploads per day'");
        for (int i = 0; i < 4; i++) {
            String event = studio.submit(edit("Quota " + i, "tight", "0-2"));
            if (i >= 2) {
                JsonNode row = studio.await(event, found -> found.hasNonNull("retry_at"));
                assertThat(row.path("state").asText() + row.path("attempts") + row.path("error"))
                        .startsWith("EDITED0")
                        .contains("quota of uploads");
                assertThat(Instant.parse(row.path("retry_at").asText())
                                .atZone(ZoneId.of("America/Los_Angeles"))
                                .toLocalTime())
                        .hasToString("00:00");
                assertThat(youtube.count("DB: Quota " + i, Call.START)).isEqualTo(i - 2);
                studio.sql(
                        "delete from youtube_quota where project = '999'; update events set retry_at = now() where id = '"
                                + id(event) + "'");
            }
            studio.await(event, "DONE");
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aLocationWorksAsSoonAsItIsSignedIn() throws Exception {
        String event = studio.submit(edit("Signed in", "new-tube", "0-2"));
        assertThat(studio.await(event, "UNEDITED").path("error").asText()).contains("aircheck youtube-login new-tube");
        Path client = Files.writeString(
                studio.folder.resolve("client.json"),
                "{\"installed\": "
                        + ((ObjectNode) JSON.readTree(SimulatedYoutube.account().json())).without("refresh_token")
                        + "}");
        ProcessBuilder command = new ProcessBuilder(
                RunningNode.LAUNCHER,
                "youtube-login",
                "new-tube",
                "--client",
                client.toString(),
                "--data",
                studio.node.data.toString());
        command.environment().putAll(youtube.environment());
        Process login = command.redirectErrorStream(true).start();
        String address = login.inputReader(UTF_8)
                .lines()
                .filter(line -> line.contains("client_id="))
                .findFirst()
                .orElseThrow()
                .strip();
        HttpClient.newBuilder()
                .followRedirects(HttpClient.Redirect.NORMAL)
                .build()
                .send(HttpRequest.newBuilder(URI.create(address)).build(), HttpResponse.BodyHandlers.discarding());
        assertThat(login.waitFor()).isZero();
        assertThat(PosixFilePermissions.toString(
                        Files.getPosixFilePermissions(studio.node.data.resolve("cutter/youtube/new-tube.json"))))
                .isEqualTo("rw-------");
        studio.call(200, "POST", event + "/submit", null);
        studio.await(event, "DONE");
        assertThat(studio.node.log()).doesNotContain(SimulatedYoutube.account().refreshToken(), "/upload/session/");
    }
}
