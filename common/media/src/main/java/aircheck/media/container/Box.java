package aircheck.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import aircheck.media.codec.DamagedMediaException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One box of an MP4 file (ISO 14496-12 4.2). Offsets count from the start of the file. */
record Box(ByteBuffer file, String type, int start, int bodyStart, int end) {
    private static final int HEADER = 8;

    static Box root(byte[] bytes) {
        return new Box(ByteBuffer.wrap(bytes), "", 0, 0, bytes.length);
    }

    /** The boxes inside, after {@code skip} bytes of fields. One that the file cuts short ends with the file. */
    List<Box> children(int skip) {
        List<Box> children = new ArrayList<>();
        int at = bodyStart + skip;
        while (at <= end - HEADER) {
            long size = Integer.toUnsignedLong(file.getInt(at));
            int header = size == 1 && at + 2 * HEADER <= end ? 2 * HEADER : HEADER;
            size = header > HEADER ? file.getLong(at + HEADER) : size == 0 ? end - at : size;
            if (size < header) {
                break;
            }
            int next = at + (int) Math.min(size, end - at);
            children.add(new Box(file, ISO_8859_1.decode(file.slice(at + 4, 4)).toString(), at, at + header, next));
            at = next;
        }
        return children;
    }

    List<Box> all(String childType) {
        return children(0).stream()
                .filter(child -> child.type.equals(childType))
                .toList();
    }

    /** The first box along a path such as {@code mdia/hdlr}. */
    Optional<Box> find(String path) {
        Optional<Box> found = Optional.of(this);
        for (String step : path.split("/", -1)) {
            found = found.flatMap(box -> box.all(step).stream().findFirst());
        }
        return found;
    }

    Box require(String path) throws DamagedMediaException {
        return find(path).orElseThrow(() -> new DamagedMediaException("its MP4 has no " + path + " box"));
    }

    /** A cursor at the first field, which throws {@link BufferUnderflowException} at the box's end. */
    ByteBuffer fields() {
        return file.duplicate().limit(end).position(bodyStart);
    }

    /** The first field after the version, the flags and two times whose width the version sets. */
    long fieldAfterTimes() {
        ByteBuffer fields = fields();
        skip(fields, fields.getInt() >>> 24 == 1 ? 16 : 8);
        return Integer.toUnsignedLong(fields.getInt());
    }

    static void skip(ByteBuffer fields, int count) {
        fields.get(new byte[count]);
    }
}
