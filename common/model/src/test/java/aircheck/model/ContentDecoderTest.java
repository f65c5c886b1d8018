package aircheck.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContentDecoderTest {
    private static final byte[] PLAIN = "Some text to pack. ".repeat(5000).getBytes(UTF_8);

    @Property(seed = "81", tries = 200)
    void anyPackingInAnyPiecesGivesTheSameBytes(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        int split = random.nextInt(PLAIN.length);
        byte[] members = join(
                gzip(Arrays.copyOf(PLAIN, split)),
                withEveryHeaderField(gzip(Arrays.copyOfRange(PLAIN, split, PLAIN.length))),
                new byte[random.nextInt(4)]);
        assertThat(unpack("X-GZIP", members, random)).isEqualTo(PLAIN);
        assertThat(unpack("deflate, gzip", gzip(deflate(PLAIN, random.nextBoolean())), random))
                .isEqualTo(PLAIN);
    }

    @Property(seed = "82", tries = 300)
    void aBodyThatBreaksOffOrIsDamagedIsNeverTakenForWhole(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        byte[] packed = gzip(PLAIN);
        byte[] cut = Arrays.copyOf(packed, 1 + random.nextInt(packed.length - 1));
        assertThatThrownBy(() -> unpack("gzip", cut, random)).hasMessageContaining("breaks off");
        packed[packed.length - 5 - random.nextInt(4)]++;
        assertThatThrownBy(() -> unpack("gzip", packed, random)).hasMessageContaining("damaged");
    }

    @ParameterizedTest
    @ValueSource(strings = {"identity", "UTF-8", "gzip"})
    void aLabelOnAPlainBodyIsPassedOver(String label) throws IOException {
        assertThat(unpack(label, PLAIN, new Random(1))).isEqualTo(PLAIN);
    }

    @Test
    void whatAnOuterLayerUnpacksToIsBounded() throws IOException {
        byte[] padded = gzip(join(gzip(PLAIN), new byte[2 << 20]));
        assertThatThrownBy(() -> unpack("gzip, gzip", padded, new Random(1))).hasMessageContaining("over 1 MiB");
    }

    private static byte[] unpack(String label, byte[] body, Random random) throws IOException {
        ByteBuffer plain = ByteBuffer.allocate(PLAIN.length);
        try (ContentDecoder decoder = new ContentDecoder(List.of(label), 1 << 20, plain::put)) {
            int at = 0;
            while (at < body.length) {
                int count = Math.min(body.length - at, 1 + random.nextInt(20));
                decoder.write(ByteBuffer.wrap(body, at, count).asReadOnlyBuffer());
                at += count;
            }
            decoder.finish();
        }
        return Arrays.copyOf(plain.array(), plain.position());
    }

    private static byte[] withEveryHeaderField(byte[] member) {
        member[3] = 2 | 4 | 8 | 16;
        return join(
                Arrays.copyOf(member, 10),
                "\3\0a\0bname\0comment\0..".getBytes(UTF_8),
                Arrays.copyOfRange(member, 10, member.length));
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(plain);
        }
        return packed.toByteArray();
    }

    private static byte[] deflate(byte[] plain, boolean raw) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(packed, new Deflater(6, raw))) {
            out.write(plain);
        }
        return packed.toByteArray();
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        List.of(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }
}
