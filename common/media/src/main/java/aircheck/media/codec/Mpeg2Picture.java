package aircheck.media.codec;

import java.util.ArrayList;
import java.util.List;

/** The headers before a picture of MPEG-1 or MPEG-2 video (ITU-T H.262 6.2). */
public final class Mpeg2Picture {
    public static final int PICTURE = 0x00;
    public static final int SEQUENCE = 0xB3;
    public static final int GOP = 0xB8;
    private static final int LAST_SLICE = 0xAF;
    private static final int USER_DATA = 0xB2;
    private static final int EXTENSION = 0xB5;
    private static final int SEQUENCE_EXTENSION = 1;
    private static final int DISPLAY_EXTENSION = 2;
    private static final int PICTURE_EXTENSION = 8;
    /** The shapes of the whole picture that {@code aspect_ratio_information} 2 to 4 stand for. */
    private static final int[] ASPECTS = {4, 3, 16, 9, 221, 100};

    private Mpeg2Picture() {}

    /** A GOP is taken to be open, since encoders do not always mark one that is. */
    public static FrameKind kind(Bytes frame) {
        Bytes picture = header(frame, PICTURE);
        boolean intra = picture.length() > 1 && ((picture.at(1) >> 3) & 7) == 1;
        return intra && header(frame, SEQUENCE).length() > 0 ? FrameKind.OPEN_KEY : FrameKind.DEPENDENT;
    }

    public static VideoFormat format(Bytes keyframe) throws DamagedMediaException {
        BitReader sequence = new BitReader(header(keyframe, SEQUENCE));
        int width = sequence.bits(12);
        int height = sequence.bits(12);
        int shape = 2 * (sequence.bits(4) - 2);
        if (width == 0 || height == 0) {
            throw new DamagedMediaException("a sequence header describes an impossible picture");
        }
        VideoFormat format = VideoFormat.of(VideoCodec.MPEG2, width, height);
        Bytes more = extension(keyframe, SEQUENCE_EXTENSION);
        if (more.length() < 2) {
            return format;
        }
        Bytes display = extension(keyframe, DISPLAY_EXTENSION);
        Bytes picture = extension(keyframe, PICTURE_EXTENSION);
        boolean progressive = (more.at(1) & 8) != 0 || picture.length() < 5 || picture.at(4) >= 0x80;
        boolean topFirst =
                !progressive && ((picture.at(2) & 3) == 3 ? picture.at(3) >= 0x80 : (picture.at(2) & 3) == 1);
        return format.withSamples(Math.max(1, (more.at(1) >> 1) & 3), 8)
                .withSize(
                        width,
                        height,
                        shape >= 0 && shape < ASPECTS.length
                                ? PixelAspect.of((long) ASPECTS[shape] * height, (long) ASPECTS[shape + 1] * width)
                                : PixelAspect.SQUARE)
                .withColor(
                        display.length() > 3 && (display.at(0) & 1) != 0
                                ? ColorFormat.of(false, display.at(1), display.at(2), display.at(3))
                                : ColorFormat.UNTAGGED,
                        HdrMetadata.NONE)
                .withFieldOrder(
                        progressive
                                ? FieldOrder.PROGRESSIVE
                                : topFirst ? FieldOrder.TOP_FIRST : FieldOrder.BOTTOM_FIRST);
    }

    /** Its captions, as H.264 would carry them. */
    public static List<Sei> captions(Bytes frame) {
        return headers(frame, USER_DATA).stream()
                .flatMap(data -> Sei.ofUserData(data).stream())
                .toList();
    }

    static boolean isField(Bytes frame) {
        Bytes picture = extension(frame, PICTURE_EXTENSION);
        return picture.length() > 2 && (picture.at(2) & 3) != 3;
    }

    static boolean beginsGop(Bytes frame) {
        return header(frame, GOP).length() > 0;
    }

    static int temporalReference(Bytes frame) {
        Bytes picture = header(frame, PICTURE);
        return picture.length() < 2 ? 0 : (picture.at(0) << 2) | (picture.at(1) >> 6);
    }

    private static Bytes extension(Bytes frame, int id) {
        return headers(frame, EXTENSION).stream()
                .filter(body -> body.length() > 0 && body.at(0) >> 4 == id)
                .findFirst()
                .orElse(Bytes.EMPTY);
    }

    private static Bytes header(Bytes frame, int code) {
        return headers(frame, code).stream().findFirst().orElse(Bytes.EMPTY);
    }

    /** What follows each start code of one kind, before the first slice. */
    private static List<Bytes> headers(Bytes frame, int code) {
        List<Bytes> found = new ArrayList<>();
        int at = frame.findStartCode(0);
        while (at + 3 < frame.length() && (frame.at(at + 3) == PICTURE || frame.at(at + 3) > LAST_SLICE)) {
            int next = frame.findStartCode(at + 4);
            if (frame.at(at + 3) == code) {
                found.add(frame.slice(at + 4, next));
            }
            at = next;
        }
        return found;
    }
}
