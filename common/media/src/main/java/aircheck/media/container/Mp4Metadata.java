package aircheck.media.container;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNullElse;

import aircheck.media.codec.Bytes;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The title and the chapters of an MP4. */
public record Mp4Metadata(String title, List<Chapter> chapters) {
    public static final Mp4Metadata NONE = new Mp4Metadata("", List.of());

    private static final Pattern CHAPTER_LINE =
            Pattern.compile("(?:(\\d{1,3}):)?(\\d{1,3}):([0-5]\\d)\\h+(?:[-\u2013\u2014]\\h+)?(\\S.*)");
    /** The box has one byte for their number, and one for each title's length. */
    private static final int MAX_COUNT = 255;

    public record Chapter(Duration start, String title) {}

    /** Takes for chapters the lines of a description that begin with a time, such as {@code 1:30 The song}. */
    public static Mp4Metadata of(String title, String description) {
        return new Mp4Metadata(
                title,
                description
                        .lines()
                        .map(line -> CHAPTER_LINE.matcher(line.strip()))
                        .filter(Matcher::matches)
                        .map(line -> new Chapter(
                                Duration.ofHours(Long.parseLong(requireNonNullElse(line.group(1), "0")))
                                        .plusMinutes(Long.parseLong(line.group(2)))
                                        .plusSeconds(Long.parseLong(line.group(3))),
                                line.group(4)))
                        .sorted(comparing(Chapter::start))
                        .toList());
    }

    /** The {@code udta} box, with the title as iTunes writes it and the chapters as Nero does. Those after the end are left out. */
    Bytes box(Duration length) {
        BoxWriter userData = new BoxWriter("udta");
        if (!title.isEmpty()) {
            Bytes name = BoxWriter.of(
                    "\u00A9nam", new BoxWriter("data").u32(1).u32(0).text(title).build());
            userData.add(BoxWriter.full("meta", 0, 0)
                    .add(
                            BoxWriter.full("hdlr", 0, 0)
                                    .u32(0)
                                    .text("mdirappl")
                                    .zeros(9)
                                    .build(),
                            BoxWriter.of("ilst", name))
                    .build());
        }
        List<Chapter> inside = chapters.stream()
                .filter(chapter -> chapter.start().compareTo(length) < 0)
                .limit(MAX_COUNT)
                .toList();
        if (!inside.isEmpty()) {
            BoxWriter list = BoxWriter.full("chpl", 1, 0).u32(0).u8(inside.size());
            for (Chapter chapter : inside) {
                ByteBuffer text = ByteBuffer.allocate(MAX_COUNT);
                UTF_8.newEncoder().encode(CharBuffer.wrap(chapter.title()), text, true);
                list.u64(chapter.start().toNanos() / 100)
                        .u8(text.position())
                        .add(new Bytes(text.array(), 0, text.position()));
            }
            userData.add(list.build());
        }
        return title.isEmpty() && inside.isEmpty() ? Bytes.EMPTY : userData.build();
    }
}
