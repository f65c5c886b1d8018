package aircheck.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.media.codec.Bytes;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** Builds one box of an MP4 file (ISO 14496-12 4.2), or a table for one. */
final class BoxWriter {
    private final String type;
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();

    BoxWriter(String type) {
        this.type = type;
    }

    /** A box that begins with a version and flags. */
    static BoxWriter full(String type, int version, int flags) {
        return new BoxWriter(type).u32(((long) version << 24) | flags);
    }

    static Bytes of(String type, Bytes... children) {
        return new BoxWriter(type).add(children).build();
    }

    BoxWriter u8(int value) {
        body.write(value);
        return this;
    }

    BoxWriter u16(int value) {
        return u8(value >> 8).u8(value);
    }

    BoxWriter u32(long value) {
        return u16((int) (value >> 16)).u16((int) value);
    }

    BoxWriter u64(long value) {
        return u32(value >> 32).u32(value);
    }

    BoxWriter zeros(int count) {
        return add(Bytes.of(new byte[count]));
    }

    BoxWriter text(String text) {
        return add(Bytes.of(text.getBytes(UTF_8)));
    }

    BoxWriter add(Bytes... parts) {
        for (Bytes part : parts) {
            body.writeBytes(part.toArray());
        }
        return this;
    }

    /** What has been added, without the box's header. */
    Bytes body() {
        return Bytes.of(body.toByteArray());
    }

    Bytes build() {
        return Bytes.of(ByteBuffer.allocate(8 + body.size())
                .putInt(8 + body.size())
                .put(type.getBytes(ISO_8859_1))
                .put(body.toByteArray())
                .array());
    }
}
