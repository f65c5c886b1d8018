package aircheck.downloader.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import aircheck.downloader.recording.RecordingStatus.State;
import aircheck.downloader.source.YoutubeSource;
import aircheck.media.container.Media;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.simulator.show.Reel;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Viewing;
import aircheck.simulator.twitch.LoopbackServer;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HlsRecordingTest {
    @TempDir
    Path folder;

    private LoopbackServer server;
    private Bench bench;

    @BeforeEach
    void start() throws IOException {
        server = new LoopbackServer();
        bench = new Bench(folder);
    }

    @AfterEach
    void stop() {
        bench.close();
        server.close();
    }

    @Test
    void followsARedirectAndResolvesFromWhereItLeads() {
        server.put("/moved/index.m3u8", "\uFEFF#EXTM3U\r\n#EXTINF:2,\r\n1.ts\r\n");
        server.put("/moved/1.ts", "a");
        server.route("/start", exchange -> {
            exchange.getResponseHeaders().add("Location", "/moved/index.m3u8");
            LoopbackServer.reply(exchange, 302, "");
        });
        bench.record(server.url("/start"));
        bench.awaitStored("a");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void takesByteRangesWhetherOrNotTheServerDoes(boolean serverDoes) {
        server.put("/all", "init-aabbb");
        if (!serverDoes) {
            server.route("/all", exchange -> LoopbackServer.reply(exchange, 200, "init-aabbb"));
        }
        bench.record(
                server.put(
                        "/index.m3u8",
                        "#EXTM3U\n#EXT-X-MAP:URI=\"all\",BYTERANGE=\"5@0\"\n#EXTINF:2,\n#EXT-X-BYTERANGE:2@5\nall\n#EXTINF:2,\n#EXT-X-BYTERANGE:3\nall\n"));
        bench.awaitStored("init-aa", "init-bbb");
    }

    @Test
    void decryptsWithAStatedIvOrTheSequenceNumber() throws GeneralSecurityException {
        byte[] key = "sixteen byte key".getBytes(UTF_8);
        server.put("/key", key);
        server.put("/1.ts", encrypt(key, 7, "a"));
        server.put("/2.ts", encrypt(key, 255, "b"));
        bench.record(server.put("/index.m3u8", """
                #EXTM3U
                #EXT-X-MEDIA-SEQUENCE:7
                #EXT-X-KEY:METHOD=AES-128,URI="key"
                #EXTINF:2,
                1.ts
                #EXT-X-KEY:METHOD=AES-128,URI="key",IV=0x000000000000000000000000000000FF
                #EXTINF:2,
                2.ts
                """));
        bench.awaitStored("a", "b");
    }

    @Test
    void aFinishedPlaylistIsFetchedOnceAlsoAcrossARestart() {
        AtomicInteger fetches = new AtomicInteger();
        AtomicInteger reloads = new AtomicInteger();
        server.route("/1.ts", exchange -> LoopbackServer.reply(exchange, 200, "a" + fetches.incrementAndGet()));
        server.route(
                "/index.m3u8",
                exchange -> LoopbackServer.reply(
                        exchange, 200, "#EXTM3U\n#EXTINF:2,\n1.ts\n#EXT-X-ENDLIST\n# " + reloads.incrementAndGet()));
        for (int run = 1; run <= 2; run++) {
            bench.record(server.url("/index.m3u8"));
            int enough = run * 8;
            await().until(() -> reloads.get() > enough);
            bench.awaitStored("a1");
            bench.awaitState(State.OFFLINE, "has ended");
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 1, ''", "1, 1, ''", "2, 2, #EXT-X-ENDLIST"})
    void anEncoderThatStartsAgainUnderTheSameNamesLosesNothing(int first, int second, String ending) {
        List<String> expected = new ArrayList<>();
        for (int run = 0; run < 2; run++) {
            StringBuilder playlist = new StringBuilder("#EXTM3U\n");
            for (int i = 0; i < (run == 0 ? first : second); i++) {
                expected.add(run + "-" + i);
                playlist.append("#EXTINF:2,\n")
                        .append(server.put("/" + i + ".ts", run + "-" + i))
                        .append('\n');
            }
            String version = Integer.toString(run);
            server.route("/index.m3u8", exchange -> {
                exchange.getResponseHeaders().add("ETag", version);
                LoopbackServer.reply(exchange, 200, playlist + ending);
            });
            if (run == 0) {
                bench.record(server.url("/index.m3u8"));
            }
            bench.awaitStored(expected.toArray(String[]::new));
            bench.awaitSettled();
        }
    }

    @Test
    void anErrorPageIsNotASegment() {
        AtomicInteger requests = new AtomicInteger();
        server.route(
                "/1.ts",
                exchange -> LoopbackServer.reply(
                        exchange, 200, requests.getAndIncrement() == 0 ? "\n<HTML>Bad gateway" : "a"));
        bench.record(server.put("/index.m3u8", "#EXTM3U\n#EXTINF:2,\n1.ts\n"));
        bench.awaitStored("a");
    }

    @Test
    void aBodyWithoutALengthIsJudgedByItsContent() throws IOException {
        byte[] whole = new Show().film(2).file(0);
        try (ServerSocket plain = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            bench.record(server.put(
                    "/index.m3u8", "#EXTM3U\n#EXTINF:2,\nhttp://127.0.0.1:" + plain.getLocalPort() + "/1.ts\n"));
            for (int length : List.of(100 * 188, whole.length - 5, whole.length)) {
                try (Socket client = plain.accept()) {
                    new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8))
                            .lines()
                            .takeWhile(line -> !line.isEmpty())
                            .forEach(line -> {});
                    client.getOutputStream().write("HTTP/1.0 200 OK\r\n\r\n".getBytes(UTF_8));
                    client.getOutputStream().write(whole, 0, length);
                }
            }
        }
        await().untilAsserted(() -> assertThat(bench.announced)
                .map(Segment::type)
                .containsExactly(SegmentType.PARTIAL, SegmentType.PARTIAL, SegmentType.FULL));
    }

    @Test
    void readsACompressedPlaylistAndSendsItsCookieBack() {
        server.route(
                "/1.ts",
                exchange -> LoopbackServer.reply(
                        exchange, 200, exchange.getRequestHeaders().getFirst("Cookie")));
        server.route("/index.m3u8", exchange -> {
            exchange.getResponseHeaders().add("Set-Cookie", "pass=yes; Max-Age=60; Path=/");
            exchange.sendResponseHeaders(200, 0);
            try (OutputStream compressed = new GZIPOutputStream(exchange.getResponseBody())) {
                compressed.write("#EXTM3U\n#EXTINF:2,\n1.ts\n".getBytes(UTF_8));
            }
        });
        bench.record(server.url("/index.m3u8"));
        bench.awaitStored("pass=yes");
    }

    @Test
    void anEndlessPlaylistIsRefused() {
        server.route(
                "/index.m3u8",
                exchange -> LoopbackServer.replyEndlessly(
                        exchange, "#EXTM3U\n".repeat(8000).getBytes(UTF_8)));
        bench.record(server.url("/index.m3u8?secret"));
        bench.awaitState(State.FAILING, "too large: over 16 MiB");
    }

    @Test
    void aMissingPlaylistIsOfflineAndAWebPageIsAFailure() {
        bench.record(server.url("/index.m3u8"));
        bench.awaitState(State.OFFLINE, "404");
        server.put("/index.m3u8", "<html></html>");
        bench.awaitState(State.FAILING, "must begin with #EXTM3U");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void separateSoundIsJoinedToTheVideoFrameForFrame(boolean mp4) throws IOException {
        Show video = new Show().mute();
        Show sound = new Show().soundOnly().splitWith("-hls_time", "1.3");
        Reel soundReel = (mp4 ? sound.fragmentedMp4() : sound).film(6);
        recordApart((mp4 ? video.fragmentedMp4() : video).film(6), soundReel);
        await().atMost(Duration.ofSeconds(30)).until(() -> bench.segments().size() == 3);
        Path joined = folder.resolve("joined.ts");
        List<Long> soundTimes = new ArrayList<>();
        for (Segment segment : bench.segments()) {
            Files.write(
                    joined,
                    Files.readAllBytes(bench.archive.file(segment)),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
            Media.read(bench.archive.file(segment)).audio().forEach(frame -> soundTimes.add(frame.pts()));
        }
        Viewing viewing = Viewing.of(joined);
        assertThat(viewing.numbers()).isEqualTo(Viewing.framesIn(30, "0-6"));
        assertThat(viewing.complaints()).isEmpty();
        assertThat(viewing.secondsWithoutBeep(30)).isEmpty();
        assertThat(IntStream.range(1, soundTimes.size())
                        .mapToLong(i -> soundTimes.get(i) - soundTimes.get(i - 1))
                        .boxed())
                .hasSizeGreaterThan(278)
                .containsOnly(1920L);
    }

    @Test
    void separateSoundThatCannotBeJoinedIsRefusedByName() throws IOException {
        recordApart(
                new Show().mute().film(2),
                new Show().soundOnly().sound("ac3", 48_000).film(2));
        bench.awaitState(State.FAILING, "separate rendition that is not AAC");
        assertThat(bench.segments()).isEmpty();
    }

    @Test
    void asksYtDlpForYoutubesPlaylist() throws IOException {
        server.put("/1.ts", "a");
        URI playlist = server.put("/index.m3u8", "#EXTM3U\n#EXTINF:2,\n1.ts\n");
        URI page = server.url("/watch");
        bench.record(new YoutubeSource(bench.client, folder.resolve("absent").toString(), page));
        bench.awaitState(State.FAILING, "need yt-dlp");
        bench.record(new YoutubeSource(
                bench.client, script("offline", "echo 'ERROR: The channel is not currently live' >&2; exit 1"), page));
        bench.awaitState(State.OFFLINE, "no live stream");
        bench.record(new YoutubeSource(
                bench.client,
                script("live", "for last; do :; done; [ \"$last\" = " + page + " ] && echo " + playlist),
                page));
        bench.awaitStored("a");
    }

    private String script(String name, String body) throws IOException {
        Path file = Files.writeString(folder.resolve(name), "#!/bin/sh\n" + body + "\n");
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"))
                .toString();
    }

    private void recordApart(Reel video, Reel sound) {
        server.putFinished("/video/", video);
        server.putFinished("/sound/", sound);
        bench.record(server.put("/master.m3u8", """
                #EXTM3U
                #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="a",URI="sound/index.m3u8"
                #EXT-X-STREAM-INF:BANDWIDTH=1,AUDIO="a"
                video/index.m3u8
                """));
    }

    private static byte[] encrypt(byte[] key, int iv, String content) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
        cipher.init(
                Cipher.ENCRYPT_MODE,
                new SecretKeySpec(key, "AES"),
                new IvParameterSpec(ByteBuffer.allocate(16).putInt(12, iv).array()));
        return cipher.doFinal(Bench.clip(content).bytes());
    }
}
