package aircheck.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import aircheck.media.codec.Aac;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.SoundFormat;
import java.nio.ByteBuffer;
import java.util.List;

/** Reads bare AAC behind an ID3 tag that gives its time (RFC 8216 3.4). */
final class PackedAudioReader {
    private static final String TIMESTAMP_OWNER = "com.apple.streaming.transportStreamTimestamp\0";
    private static final int ID3_HEADER = 10;

    private PackedAudioReader() {}

    static boolean recognises(byte[] bytes) {
        return isTag(bytes, 0);
    }

    static Media read(byte[] bytes) throws DamagedMediaException {
        int end = 0;
        while (isTag(bytes, end)) {
            int size = 0;
            for (int i = 6; i < ID3_HEADER; i++) {
                size = (size << 7) | (bytes[end + i] & 0x7F);
            }
            end = Math.min(bytes.length, end + ID3_HEADER + size);
        }
        int owner = new String(bytes, 0, end, ISO_8859_1).indexOf(TIMESTAMP_OWNER);
        if (owner < 0 || owner + TIMESTAMP_OWNER.length() + Long.BYTES > end) {
            throw new DamagedMediaException("its packed audio has no timestamp");
        }
        long pts = ByteBuffer.wrap(bytes).getLong(owner + TIMESTAMP_OWNER.length()) & 0x1_FFFF_FFFFL;
        Bytes stream = new Bytes(bytes, end, bytes.length - end);
        List<SoundFrame> sound = Aac.header(stream, 0) == null
                ? List.of(new SoundFrame(pts, SoundFormat.FOREIGN, Bytes.EMPTY))
                : AdtsReader.read(stream, pts);
        return new Media(
                0, null, List.of(), true, sound.isEmpty() ? null : sound.get(0).format(), sound);
    }

    private static boolean isTag(byte[] bytes, int at) {
        return at + ID3_HEADER <= bytes.length && bytes[at] == 'I' && bytes[at + 1] == 'D' && bytes[at + 2] == '3';
    }
}
