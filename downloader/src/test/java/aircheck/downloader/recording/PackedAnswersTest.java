package aircheck.downloader.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.downloader.recording.RecordingStatus.State;
import aircheck.model.SegmentType;
import aircheck.simulator.twitch.LoopbackServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackedAnswersTest extends OriginTestBase {
    private static final String ONE_SEGMENT = "#EXTM3U\n#EXTINF:2,\n1.ts\n";

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "deflate", "raw deflate"})
    void playlistsKeysInitSectionsAndSegmentsAreUnpacked(String packing) throws IOException, GeneralSecurityException {
        byte[] key = "sixteen byte key".getBytes(UTF_8);
        Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
        cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(new byte[16]));
        String label = packing.replace("raw ", "");
        put("/key", label, pack(packing, key));
        put("/init", label, pack(packing, "init-".getBytes(UTF_8)));
        put("/1.ts", label, pack(packing, cipher.doFinal(Bench.clip("a").bytes())));
        put("/index", label, pack(packing, """
                #EXTM3U
                #EXT-X-MAP:URI="init"
                #EXT-X-KEY:METHOD=AES-128,URI="key"
                #EXTINF:2,
                1.ts
                """.getBytes(UTF_8)));
        bench.record(server.url("/index"));
        bench.awaitStored("init-a");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ignores ranges", "packs the range", "takes the range from the packed file"})
    void byteRangesCountUnpackedBytes(String habit) throws IOException {
        byte[] plain = ("aabbb" + " ".repeat(995) + "cc").getBytes(UTF_8);
        byte[] packed = pack("gzip", plain);
        server.route("/all", exchange -> {
            exchange.getResponseHeaders().add("Content-Encoding", "gzip");
            String range = exchange.getRequestHeaders().getFirst("Range");
            if (range == null || habit.startsWith("ignores")) {
                LoopbackServer.reply(exchange, 200, packed);
                return;
            }
            int from = Integer.parseInt(range.split("[=-]", -1)[1]);
            int to = Integer.parseInt(range.split("[=-]", -1)[2]) + 1;
            if (habit.startsWith("packs")) {
                LoopbackServer.reply(exchange, 206, pack("gzip", Arrays.copyOfRange(plain, from, to)));
            } else if (from < packed.length) {
                LoopbackServer.reply(exchange, 206, Arrays.copyOfRange(packed, from, to));
            } else {
                LoopbackServer.reply(exchange, 416, "");
            }
        });
        String entry = "#EXTINF:2,\n#EXT-X-BYTERANGE:%s\nall\n";
        bench.record(server.put(
                "/index",
                "#EXTM3U\n" + entry.replace("%s", "2@0") + entry.replace("%s", "3") + entry.replace("%s", "2@1000")));
        bench.awaitStored("aa", "bbb", "cc");
    }

    @Test
    void aPackedSegmentThatBreaksOffIsNeverFull() throws IOException {
        byte[] packed = pack("gzip", Bench.clip("a").bytes());
        AtomicInteger requests = new AtomicInteger();
        server.route("/1.ts", exchange -> {
            exchange.getResponseHeaders().add("Content-Encoding", "gzip");
            LoopbackServer.reply(
                    exchange, 200, Arrays.copyOf(packed, packed.length - (requests.getAndIncrement() == 0 ? 12 : 0)));
        });
        bench.record(server.put("/index", ONE_SEGMENT));
        bench.awaitStored("a");
        assertThat(bench.announced.get(0).type()).isEqualTo(SegmentType.PARTIAL);
    }

    @Test
    void aSegmentThatUnpacksWithoutEndIsDropped() throws IOException {
        byte[] member = pack("gzip", new byte[1 << 20]);
        ByteArrayOutputStream members = new ByteArrayOutputStream();
        for (int i = 0; i < 100; i++) {
            members.write(member);
        }
        put("/1.ts", "gzip", members.toByteArray());
        bench.record(server.put("/index", ONE_SEGMENT));
        bench.awaitState(State.FAILING, "too large: over 64 MiB");
        assertThat(bench.segments()).isEmpty();
    }

    @Test
    void aPackingThatCannotBeUndoneIsRefusedByName() {
        put("/1.ts", "br", new byte[] {1, 2, 3});
        bench.record(server.put("/index", ONE_SEGMENT));
        bench.awaitState(State.FAILING, "Content-Encoding br");
        assertThat(bench.segments()).isEmpty();
    }

    @Test
    void playlistsAreAskedForPacked() {
        server.put("/1.ts", "a");
        server.route(
                "/index",
                exchange -> LoopbackServer.reply(
                        exchange,
                        "gzip".equals(exchange.getRequestHeaders().getFirst("Accept-Encoding")) ? 200 : 406,
                        ONE_SEGMENT));
        bench.record(server.url("/index"));
        bench.awaitStored("a");
    }

    private void put(String path, String label, byte[] body) {
        server.route(path, exchange -> {
            exchange.getResponseHeaders().add("Content-Encoding", label);
            LoopbackServer.reply(exchange, 200, body);
        });
    }

    private static byte[] pack(String packing, byte[] plain) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = packing.equals("gzip")
                ? new GZIPOutputStream(packed)
                : new DeflaterOutputStream(packed, new Deflater(6, packing.startsWith("raw")))) {
            out.write(plain);
        }
        return packed.toByteArray();
    }
}
