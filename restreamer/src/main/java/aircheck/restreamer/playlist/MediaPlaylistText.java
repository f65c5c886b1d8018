package aircheck.restreamer.playlist;

import static java.nio.charset.StandardCharsets.US_ASCII;

import aircheck.archive.Archive;
import aircheck.media.container.Shape;
import aircheck.model.Segment;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Writes a media playlist. */
final class MediaPlaylistText {
    private static final byte[] DISCONTINUITY = "#EXT-X-DISCONTINUITY\n".getBytes(US_ASCII);
    private static final byte[] END = "#EXT-X-ENDLIST\n".getBytes(US_ASCII);

    /** The target may not change while a playlist is live, so there it leaves room for a longer segment. */
    private static final long LEAST_LIVE_TARGET_SECONDS = 4;

    private MediaPlaylistText() {}

    /** @param live whether it has been, or will be, served again with more in it */
    static byte[] write(List<Item> items, boolean live, boolean ended, Archive archive) throws IOException {
        List<byte[]> parts = new ArrayList<>(items.size() + 8);
        long targetSeconds = live ? LEAST_LIVE_TARGET_SECONDS : 1;
        Shape mapped = null;
        for (Item item : items) {
            Segment segment = item.segment();
            Shape shape = item.listed().shape();
            targetSeconds = Math.max(targetSeconds, (segment.duration().toMillis() + 999) / 1000);
            if (item.discontinuity()) {
                parts.add(DISCONTINUITY);
            }
            if (shape != null && (mapped == null ? shape.isMp4() : !shape.isEncodedLike(mapped))) {
                // A map cannot be taken back, so a transport stream after MP4 gets its own tables as one.
                int length = shape.isMp4() ? shape.initLength() : Shape.tablesLength(archive.file(segment));
                parts.add(("#EXT-X-MAP:URI=\"" + Listed.address(segment) + "\",BYTERANGE=\"" + length + "@0\"\n")
                        .getBytes(US_ASCII));
                mapped = shape;
            }
            parts.add(item.listed().lines());
        }
        String head = "#EXTM3U\n#EXT-X-VERSION:6\n#EXT-X-TARGETDURATION:" + targetSeconds
                + "\n#EXT-X-MEDIA-SEQUENCE:0\n#EXT-X-PLAYLIST-TYPE:" + (live ? "EVENT\n" : "VOD\n");
        parts.add(0, head.getBytes(US_ASCII));
        if (ended) {
            parts.add(END);
        }
        int length = 0;
        for (byte[] part : parts) {
            length += part.length;
        }
        ByteBuffer text = ByteBuffer.allocate(length);
        parts.forEach(text::put);
        return text.array();
    }
}
