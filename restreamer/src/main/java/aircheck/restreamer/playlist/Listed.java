package aircheck.restreamer.playlist;

import static java.nio.charset.StandardCharsets.US_ASCII;

import aircheck.media.container.SegmentFormat;
import aircheck.model.Segment;
import aircheck.model.Times;
import aircheck.model.UrlPaths;
import org.jspecify.annotations.Nullable;

/** A segment as playlists list it. Its lines are made once, since a long playlist is asked for again and again. */
final class Listed {
    private final Segment segment;
    private final @Nullable SegmentFormat shape;
    private final byte[] lines;

    /** @param shape null if the file cannot be read as video or sound */
    Listed(Segment segment, @Nullable SegmentFormat shape) {
        this(
                segment,
                shape,
                (shape != null && shape.isMp4()
                                ? "#EXT-X-BYTERANGE:" + (shape.size() - shape.initLength()) + "@" + shape.initLength()
                                        + "\n"
                                : "")
                        + address(segment));
    }

    private Listed(Segment segment, @Nullable SegmentFormat shape, String location) {
        this.segment = segment;
        this.shape = shape;
        lines = ("#EXT-X-PROGRAM-DATE-TIME:" + Times.format(segment.start()) + "\n#EXTINF:"
                        + Times.formatSeconds(segment.duration()) + ",\n" + location + "\n")
                .getBytes(US_ASCII);
    }

    static String address(Segment segment) {
        return "/segments/" + UrlPaths.escape(segment.path());
    }

    /** Holds the place of a segment that has been tombstoned since a live playlist listed it. */
    Listed asGap() {
        return new Listed(segment, null, "#EXT-X-GAP\n/segments/removed.ts");
    }

    Segment segment() {
        return segment;
    }

    @Nullable
    SegmentFormat shape() {
        return shape;
    }

    byte[] lines() {
        return lines;
    }

    boolean leadsInto(Listed next) {
        return shape == null || next.shape == null || shape.leadsInto(next.shape, segment.duration());
    }
}
