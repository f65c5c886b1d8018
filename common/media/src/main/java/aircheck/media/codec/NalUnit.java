package aircheck.media.codec;

import java.util.Collection;
import java.util.stream.Stream;

/** One NAL unit of H.264 (7.3.1) or HEVC (7.3.1.1), without its start code. It has at least one byte. */
public record NalUnit(VideoCodec codec, Bytes bytes) {
    public static final Bytes START_CODE = Bytes.of(new byte[] {0, 0, 0, 1});
    static final int H264_IDR = 5;
    static final int HEVC_BLA_W_LP = 16;
    static final int HEVC_CRA = 21;

    /** Adds the emulation prevention bytes (H.264 7.4.1) to a header and its payload. */
    static NalUnit escaping(VideoCodec codec, Bytes plain) {
        byte[] escaped = new byte[plain.length() * 3 / 2 + 2];
        int length = 0;
        int zeros = 0;
        for (int i = 0; i < plain.length(); i++) {
            if (zeros == 2 && plain.at(i) <= 3) {
                escaped[length++] = 3;
                zeros = 0;
            }
            escaped[length++] = (byte) plain.at(i);
            zeros = plain.at(i) == 0 ? zeros + 1 : 0;
        }
        if (zeros > 0) {
            escaped[length++] = 3;
        }
        return new NalUnit(codec, new Bytes(escaped, 0, length));
    }

    public static Bytes byteStream(Collection<NalUnit> units) {
        return Bytes.concat(units.stream()
                .flatMap(unit -> Stream.of(START_CODE, unit.bytes))
                .toList());
    }

    public int type() {
        return isHevc() ? (bytes.at(0) >> 1) & 0x3F : bytes.at(0) & 0x1F;
    }

    public boolean isSlice() {
        return isHevc() ? type() < 32 : type() >= 1 && type() <= H264_IDR;
    }

    /** Whether it is the first slice of its picture: both standards then begin the slice header with a set bit. */
    public boolean beginsPicture() {
        boolean hasHeader = isHevc() ? isBaseLayer() : type() != 3 && type() != 4;
        return isSlice() && hasHeader && bytes.length() > headerLength() && bytes.at(headerLength()) >= 0x80;
    }

    /** Whether it belongs to the picture after it, and not to the one before (H.264 7.4.1.2.3, H.265 7.4.2.4.4). */
    public boolean precedesPicture() {
        return isDelimiter() || isParameterSet() || isSei();
    }

    public boolean isDelimiter() {
        return type() == (isHevc() ? 35 : 9);
    }

    public boolean isSei() {
        return type() == (isHevc() ? 39 : 6);
    }

    public boolean isVps() {
        return isHevc() && type() == 32;
    }

    public boolean isSps() {
        return type() == (isHevc() ? 33 : 7) && isBaseLayer();
    }

    public boolean isPps() {
        return type() == (isHevc() ? 34 : 8) && isBaseLayer();
    }

    public boolean isParameterSet() {
        return isVps() || isSps() || isPps();
    }

    /** False for the further layers of HEVC, which hold such things as a second view. */
    public boolean isBaseLayer() {
        return !isHevc() || (bytes.length() > 1 && (bytes.at(0) & 1) == 0 && bytes.at(1) >> 3 == 0);
    }

    /** Whether a decoder that begins here is reset. */
    boolean isIdr() {
        return isHevc() ? type() == 19 || type() == 20 : type() == H264_IDR;
    }

    /** The header and the start of the payload, less the emulation prevention bytes. */
    public Bytes unescaped(int maxBytes) {
        byte[] plain = new byte[Math.min(bytes.length(), maxBytes)];
        int length = 0;
        int zeros = 0;
        for (int i = 0; i < plain.length; i++) {
            int value = bytes.at(i);
            if (zeros < 2 || value != 3) {
                plain[length++] = (byte) value;
            }
            zeros = value == 0 ? zeros + 1 : 0;
        }
        return new Bytes(plain, 0, length);
    }

    /** A reader at the payload's first bit, whose positions count from the header's. */
    BitReader payload(int maxBytes) {
        BitReader in = new BitReader(unescaped(maxBytes));
        in.skip(8L * headerLength());
        return in;
    }

    int headerLength() {
        return isHevc() ? 2 : 1;
    }

    boolean isHevc() {
        return codec == VideoCodec.HEVC;
    }
}
