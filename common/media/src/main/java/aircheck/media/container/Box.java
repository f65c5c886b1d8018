package aircheck.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One box of an MP4 file (ISO 14496-12 4.2). Offsets count from the start of the file. */
record Box(ByteBuffer file, String type, int start, int bodyStart, int end) {
    static final Set<String> TOP_LEVEL = Set.of("ftyp", "styp", "moov", "moof", "mdat", "sidx", "free", "emsg");
    private static final int HEADER = 8;

    /** The boxes of a file. Whatever lies before or between them, such as an image, is passed over. */
    static List<Box> topLevel(byte[] bytes) {
        ByteBuffer file = ByteBuffer.wrap(bytes);
        List<Box> boxes = new ArrayList<>();
        int at = search(bytes, 0, TOP_LEVEL);
        while (at < bytes.length) {
            Box box = new Box(file, "", 0, 0, bytes.length).childAt(at);
            if (box != null) {
                boxes.add(box);
            }
            at = search(bytes, box == null ? at + 1 : box.end, TOP_LEVEL);
        }
        return boxes;
    }

    /** Where the next box of one of these types begins; the file's length if there is none. */
    static int search(byte[] bytes, int from, Set<String> types) {
        for (int at = from; at + HEADER <= bytes.length; at++) {
            if (bytes[at + 4] >= 'e'
                    && bytes[at + 5] >= 'd'
                    && bytes[at + 6] >= 'a'
                    && types.contains(new String(bytes, at + 4, 4, ISO_8859_1))) {
                return at;
            }
        }
        return bytes.length;
    }

    /** The boxes inside, after {@code skip} bytes of fields. One that the file cuts short ends with the file. */
    List<Box> children(int skip) {
        List<Box> children = new ArrayList<>();
        for (Box child = childAt(bodyStart + skip); child != null; child = childAt(child.end)) {
            children.add(child);
        }
        return children;
    }

    /** The whole box, apart from its file. */
    Bytes copy() {
        return take(file.slice(start, end - start), end - start);
    }

    Bytes body() {
        return take(fields(), end - bodyStart);
    }

    private @Nullable Box childAt(int at) {
        if (at > end - HEADER) {
            return null;
        }
        long size = Integer.toUnsignedLong(file.getInt(at));
        int header = size == 1 && at + 2 * HEADER <= end ? 2 * HEADER : HEADER;
        size = header > HEADER ? file.getLong(at + HEADER) : size == 0 ? end - at : size;
        return size < header
                ? null
                : new Box(
                        file,
                        ISO_8859_1.decode(file.slice(at + 4, 4)).toString(),
                        at,
                        at + header,
                        at + (int) Math.min(size, end - at));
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

    static Bytes take(ByteBuffer fields, int count) {
        if (count > fields.remaining()) {
            throw new BufferUnderflowException();
        }
        byte[] taken = new byte[count];
        fields.get(taken);
        return Bytes.of(taken);
    }
}
