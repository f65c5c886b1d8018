package aircheck.downloader.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.downloader.recording.RecordingStatus.State;
import aircheck.model.RequestHeaders;
import aircheck.simulator.twitch.LoopbackServer;
import com.sun.net.httpserver.Headers;
import java.io.IOException;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RequestHeadersRecordingTest extends OriginTestBase {
    private static final Map<String, String> HEADERS = Map.of(
            "Referer",
            "https://page.test/",
            "user-agent",
            "Ours",
            "X-Token",
            "t",
            "Authorization",
            "Bearer b",
            "Cookie",
            "c=1");

    private final Map<String, Headers> seen = new ConcurrentHashMap<>();
    private LoopbackServer other;

    @BeforeEach
    void setHeaders() throws IOException {
        other = new LoopbackServer();
        bench.client = bench.client.with(new RequestHeaders(HEADERS));
    }

    @AfterEach
    void stopOther() {
        other.close();
    }

    @Test
    void theyGoWithEveryRequestAlsoToAServerThatThePlaylistNames() throws GeneralSecurityException {
        byte[] key = "sixteen byte key".getBytes(UTF_8);
        Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
        cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(new byte[16]));
        serve(server, "/key", key);
        serve(server, "/init", "init-".getBytes(UTF_8));
        serve(other, "/1.ts", cipher.doFinal(Bench.clip("a").bytes()));
        serve(
                server,
                "/index",
                ("#EXTM3U\n#EXT-X-MAP:URI=\"init\"\n#EXT-X-KEY:METHOD=AES-128,URI=\"key\"\n#EXTINF:2,\n"
                                + other.url("/1.ts"))
                        .getBytes(UTF_8));
        serve(server, "/master", "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\nindex\n".getBytes(UTF_8));
        bench.record(redirect("/start", server.url("/master")));
        bench.awaitStored("init-a");
        assertThat(seen).containsOnlyKeys("/master", "/index", "/key", "/init", "/1.ts");
        seen.values()
                .forEach(sent -> HEADERS.forEach(
                        (name, value) -> assertThat(sent.get(name)).isEqualTo(List.of(value))));
    }

    @Test
    void aServerThatIsReachedByARedirectGetsNoCredentialsNorDoesWhatItNames() {
        serve(other, "/1.ts", "a".getBytes(UTF_8));
        serve(other, "/index", "#EXTM3U\n#EXTINF:2,\n1.ts\n".getBytes(UTF_8));
        bench.record(redirect("/start", other.url("/index")));
        bench.awaitStored("a");
        assertThat(seen.values()).hasSize(2).allSatisfy(sent -> {
            assertThat(sent.getFirst("Referer")).isEqualTo("https://page.test/");
            assertThat(sent.keySet()).doesNotContain("X-token", "Authorization", "Cookie");
        });
    }

    @Test
    void aLoginInTheAddressFollowsARedirectOnlyOnItsOwnServer() {
        bench.client = bench.client.with(RequestHeaders.NONE);
        serve(other, "/1.ts", "a".getBytes(UTF_8));
        redirect("/moved.ts", other.url("/1.ts"));
        serve(server, "/index", "#EXTM3U\n#EXTINF:2,\nmoved.ts\n".getBytes(UTF_8));
        bench.record(
                URI.create(redirect("/start", server.url("/index")).toString().replace("//", "//me:pw@")));
        bench.awaitStored("a");
        assertThat(seen.get("/index").getFirst("Authorization")).isEqualTo("Basic bWU6cHc=");
        assertThat(seen.get("/1.ts").getFirst("Authorization")).isNull();
    }

    @Test
    void redirectsInACircleAreAFailure() {
        bench.record(redirect("/start", server.url("/start")));
        bench.awaitState(State.FAILING, "too many redirects");
    }

    private void serve(LoopbackServer on, String path, byte[] body) {
        on.route(path, exchange -> {
            seen.put(path, exchange.getRequestHeaders());
            LoopbackServer.reply(exchange, 200, body);
        });
    }

    private URI redirect(String path, URI to) {
        server.route(path, exchange -> {
            exchange.getResponseHeaders().add("Location", to.toString());
            LoopbackServer.reply(exchange, 302, "");
        });
        return server.url(path);
    }
}
