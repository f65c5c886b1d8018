package aircheck.restreamer.playlist;

import static java.nio.charset.StandardCharsets.US_ASCII;

import aircheck.archive.Archive;
import aircheck.media.container.SegmentFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A run of a playlist's items, written once. What goes before its first item depends on the page before, so it is left out. */
final class Page {
    private static final byte[] DISCONTINUITY = "#EXT-X-DISCONTINUITY\n".getBytes(US_ASCII);
    private static final byte[] END = "#EXT-X-ENDLIST\n".getBytes(US_ASCII);

    /** The target may not change while a playlist is live, so there it leaves room for a longer segment. */
    private static final long LEAST_LIVE_TARGET_SECONDS = 4;

    private final List<Item> items;
    private final boolean endsInHole;
    private final byte[] text;
    private final long targetSeconds;

    /** The shape that the last map in force at its end describes, if it needed one. */
    private final @Nullable SegmentFormat mapped;

    Page(List<Item> items, boolean endsInHole, Archive archive) {
        this.items = items;
        this.endsInHole = endsInHole;
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        SegmentFormat first = items.isEmpty() ? null : items.get(0).listed().shape();
        SegmentFormat current = first != null && first.isMp4() ? first : null;
        Duration longest = Duration.ZERO;
        for (Item item : items) {
            if (out.size() > 0) {
                current = introduce(item.listed(), item.discontinuity(), current, archive, out::writeBytes);
            }
            out.writeBytes(item.listed().lines());
            longest = item.segment().duration().compareTo(longest) > 0
                    ? item.segment().duration()
                    : longest;
        }
        text = out.toByteArray();
        targetSeconds = (longest.toMillis() + 999) / 1000;
        mapped = current;
    }

    List<Item> items() {
        return items;
    }

    /** The items of all pages, each first one judged against the page before. */
    static List<Item> items(List<Page> pages) {
        List<Item> all = new ArrayList<>();
        forEachFilled(pages, (page, discontinuity) -> {
            all.add(new Item(page.items.get(0).listed(), discontinuity));
            all.addAll(page.items.subList(1, page.items.size()));
        });
        return all;
    }

    /**
     * A whole media playlist.
     *
     * @param live whether it has been, or will be, served again with more in it
     */
    static byte[] playlist(List<Page> pages, boolean live, boolean ended, Archive archive) {
        long target = Math.max(
                live ? LEAST_LIVE_TARGET_SECONDS : 1,
                pages.stream().mapToLong(page -> page.targetSeconds).max().orElse(0));
        String head = "#EXTM3U\n#EXT-X-VERSION:6\n#EXT-X-TARGETDURATION:" + target
                + "\n#EXT-X-MEDIA-SEQUENCE:0\n#EXT-X-PLAYLIST-TYPE:" + (live ? "EVENT\n" : "VOD\n");
        List<byte[]> parts = new ArrayList<>(List.of(head.getBytes(US_ASCII)));
        AtomicReference<@Nullable SegmentFormat> inForce = new AtomicReference<>();
        forEachFilled(pages, (page, discontinuity) -> {
            SegmentFormat atStart =
                    introduce(page.items.get(0).listed(), discontinuity, inForce.get(), archive, parts::add);
            inForce.set(page.mapped != null ? page.mapped : atStart);
            parts.add(page.text);
        });
        if (ended) {
            parts.add(END);
        }
        ByteBuffer text =
                ByteBuffer.allocate(parts.stream().mapToInt(part -> part.length).sum());
        parts.forEach(text::put);
        return text.array();
    }

    /** Gives each page that has items, and whether a discontinuity goes before it. */
    private static void forEachFilled(List<Page> pages, BiConsumer<Page, Boolean> action) {
        Listed last = null;
        boolean afterHole = false;
        for (Page page : pages) {
            if (!page.items.isEmpty()) {
                Item first = page.items.get(0);
                action.accept(
                        page, last != null && (afterHole || first.discontinuity() || !last.leadsInto(first.listed())));
                last = page.items.get(page.items.size() - 1).listed();
                afterHole = false;
            }
            afterHole |= page.endsInHole;
        }
    }

    /** Writes the tags that must come before a segment, and returns the shape that is then mapped. */
    private static @Nullable SegmentFormat introduce(
            Listed listed,
            boolean discontinuity,
            @Nullable SegmentFormat mapped,
            Archive archive,
            Consumer<byte[]> out) {
        if (discontinuity) {
            out.accept(DISCONTINUITY);
        }
        SegmentFormat shape = listed.shape();
        if (shape == null || (mapped == null ? !shape.isMp4() : shape.isEncodedLike(mapped))) {
            return mapped;
        }
        try {
            // A map cannot be taken back, so a transport stream after MP4 gets its own tables as one.
            int length =
                    shape.isMp4() ? shape.initLength() : SegmentFormat.tablesLength(archive.file(listed.segment()));
            out.accept(("#EXT-X-MAP:URI=\"" + Listed.address(listed.segment()) + "\",BYTERANGE=\"" + length + "@0\"\n")
                    .getBytes(US_ASCII));
            return shape;
        } catch (IOException removed) {
            return mapped;
        }
    }
}
