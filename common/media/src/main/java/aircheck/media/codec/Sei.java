package aircheck.media.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One message of supplemental enhancement information (H.264 7.3.2.3, H.265 7.3.5). */
public record Sei(int type, Bytes payload) {
    static final int BUFFERING_PERIOD = 0;
    static final int PICTURE_TIMING = 1;
    static final int ACTIVE_PARAMETER_SETS = 129;
    private static final int REGISTERED_USER_DATA = 4;
    private static final int RECOVERY_POINT = 6;
    private static final int DISPLAY_ORIENTATION = 47;
    private static final int MASTERING_DISPLAY = 137;
    private static final int CONTENT_LIGHT = 144;
    private static final int ALTERNATIVE_TRANSFER = 147;
    /** The country and provider codes of ATSC A/53, which go before its user data. */
    private static final Bytes ATSC = Bytes.ofHex("b50031");
    /** {@code GA94}, and the type of caption data. */
    private static final Bytes CAPTIONS = Bytes.ofHex("4741393403");
    /** The codes of SMPTE ST 2094-40, which is HDR10+. */
    private static final Bytes DYNAMIC_HDR = Bytes.ofHex("b5003c");

    /** The messages before a frame's first slice. One that is cut short is left out. */
    public static List<Sei> of(AccessUnit frame) {
        List<Sei> messages = new ArrayList<>();
        for (NalUnit unit : frame.head()) {
            if (unit.isSei()) {
                messages.addAll(of(unit));
            }
        }
        return messages;
    }

    static List<Sei> of(NalUnit unit) {
        Bytes plain = unit.unescaped(Integer.MAX_VALUE);
        List<Sei> messages = new ArrayList<>();
        int at = unit.headerLength();
        while (at + 2 < plain.length()) {
            int[] typeAndSize = new int[2];
            for (int field = 0; field < 2; field++) {
                int part = 0xFF;
                while (part == 0xFF && at < plain.length() && typeAndSize[field] < plain.length() + 0xFFFF) {
                    part = plain.at(at++);
                    typeAndSize[field] += part;
                }
            }
            if (typeAndSize[1] > plain.length() - at) {
                break;
            }
            messages.add(new Sei(typeAndSize[0], plain.slice(at, at + typeAndSize[1])));
            at += typeAndSize[1];
        }
        return messages;
    }

    /** After how many frames the pictures are whole, if the frame is marked as a recovery point. */
    public static OptionalInt recoveryFrames(AccessUnit frame) {
        for (Sei message : of(frame)) {
            if (message.type == RECOVERY_POINT) {
                try {
                    BitReader in = new BitReader(message.payload);
                    return OptionalInt.of(frame.codec() == VideoCodec.HEVC ? Math.max(0, in.signed()) : in.unsigned());
                } catch (DamagedMediaException truncated) {
                    return OptionalInt.empty();
                }
            }
        }
        return OptionalInt.empty();
    }

    /** Wraps the user data of an MPEG-2 picture, if that is captions. */
    static Optional<Sei> ofUserData(Bytes userData) {
        return userData.startsWith(CAPTIONS)
                ? Optional.of(new Sei(REGISTERED_USER_DATA, Bytes.concat(List.of(ATSC, userData))))
                : Optional.empty();
    }

    /** The messages by which a keyframe says what its parameter sets cannot. */
    public static List<Sei> describing(VideoFormat format) {

        return Stream.of(
                        new Sei(MASTERING_DISPLAY, Bytes.ofHex(format.hdr().masteringDisplay())),
                        new Sei(CONTENT_LIGHT, Bytes.ofHex(format.hdr().contentLight())))
                .filter(message -> message.payload.length() > 0)
                .toList();
    }

    /** The messages of an SEI unit that pass a test, as units of their own. */
    static List<NalUnit> keeping(NalUnit unit, Predicate<Sei> kept) {
        return of(unit).stream()
                .filter(kept)
                .map(message -> message.toUnit(unit.codec()))
                .toList();
    }

    /** For a container that says itself how the picture is turned. Players turn twice, or fail, where both do. */
    public static List<NalUnit> withoutOrientation(NalUnit unit) {
        return unit.isSei() ? keeping(unit, message -> message.type != DISPLAY_ORIENTATION) : List.of(unit);
    }

    /** Adds to a format what these messages say of it. */
    static VideoFormat apply(List<Sei> messages, VideoFormat format) throws DamagedMediaException {
        ColorFormat color = format.color();
        Bytes transfer = find(messages, ALTERNATIVE_TRANSFER);
        BitReader orientation = new BitReader(find(messages, DISPLAY_ORIENTATION));
        boolean turned = find(messages, DISPLAY_ORIENTATION).length() >= 3 && !orientation.flag();
        orientation.skip(2);
        return format.withColor(
                        transfer.length() == 0
                                ? color
                                : ColorFormat.of(color.fullRange(), color.primaries(), transfer.at(0), color.matrix())
                                        .withChromaLocation(color.chromaLocation()),
                        hdr(messages))
                .withRotation(turned ? VideoFormat.quarterTurn(orientation.bits(16) * -360.0 / 0x10000) : 0);
    }

    public static HdrMetadata hdr(List<Sei> messages) {
        return HdrMetadata.of(find(messages, MASTERING_DISPLAY), find(messages, CONTENT_LIGHT));
    }

    /** The payload of the first message of a type; empty if there is none. */
    static Bytes find(List<Sei> messages, int type) {
        return messages.stream()
                .filter(message -> message.type == type)
                .map(Sei::payload)
                .findFirst()
                .orElse(Bytes.EMPTY);
    }

    /** Whether it holds CEA-608 or CEA-708 captions. */
    public boolean isCaptions() {
        return type == REGISTERED_USER_DATA
                && payload.startsWith(ATSC)
                && payload.from(ATSC.length()).startsWith(CAPTIONS);
    }

    public boolean isDynamicHdr() {
        return type == REGISTERED_USER_DATA && payload.startsWith(DYNAMIC_HDR);
    }

    /** Whether it is about how the frame was encoded, and not about what it shows. */
    public boolean isAboutDecoding() {
        return type == BUFFERING_PERIOD || type == PICTURE_TIMING || type == RECOVERY_POINT;
    }

    public NalUnit toUnit(VideoCodec codec) {
        BitWriter out = new BitWriter();
        if (codec == VideoCodec.HEVC) {
            out.bits(16, 0x4E01);
        } else {
            out.bits(8, 6);
        }
        for (int field : new int[] {type, payload.length()}) {
            for (int left = field; left >= 0; left -= 0xFF) {
                out.bits(8, Math.min(left, 0xFF));
            }
        }
        out.copy(payload, 0, 8L * payload.length());
        out.bits(1, 1);
        return NalUnit.escaping(codec, out.toBytes());
    }
}
