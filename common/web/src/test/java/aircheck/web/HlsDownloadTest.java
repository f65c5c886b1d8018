package aircheck.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HlsDownloadTest {
    @TempDir
    Path folder;

    private HttpServer server;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void playlistsSegmentsAndByteRangesThatComePackedAreUnpacked() throws IOException {
        servePacked("/index", "#EXTM3U\n#EXTINF:2,\none\n#EXTINF:2,\n#EXT-X-BYTERANGE:3@2\nall\n");
        servePacked("/one", "a");
        servePacked("/all", "..bbb..");
        assertThat(save()).isEqualTo("abbb");
    }

    @Test
    void theLimitCountsUnpackedBytes() {
        servePacked("/index", "#EXTM3U\n#EXTINF:2,\none\n");
        servePacked("/one", "a".repeat(100_000));
        assertThatThrownBy(this::save).isInstanceOf(RefusedException.class).hasMessageContaining("over 10000 bytes");
    }

    private String save() throws IOException {
        Fetcher fetcher =
                new Fetcher(Fetcher.Resolver.system(), InetAddress::isLoopbackAddress, 10_000, Duration.ofSeconds(30));
        new HlsDownload(fetcher::download, Duration.ZERO, Duration.ofSeconds(4), bytes -> {})
                .save(
                        "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\nindex\n".getBytes(UTF_8),
                        URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/master"),
                        folder.resolve("video"),
                        folder.resolve("sound"));
        return Files.readString(folder.resolve("video"));
    }

    private void servePacked(String path, String content) {
        server.createContext(path, exchange -> {
            exchange.getResponseHeaders().add("Content-Encoding", "gzip");
            exchange.sendResponseHeaders(200, 0);
            try (OutputStream out = new GZIPOutputStream(exchange.getResponseBody())) {
                out.write(content.getBytes(UTF_8));
            }
        });
    }
}
