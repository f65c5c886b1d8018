package aircheck.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.TrackConfig;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;

/** Reads bare AAC, MP3 or AC-3 behind an ID3 tag that gives its time (RFC 8216 3.4). */
final class PackedAudioReader {
    private static final String TIMESTAMP_OWNER = "com.apple.streaming.transportStreamTimestamp\0";
    private static final int ID3_HEADER = 10;

    private PackedAudioReader() {}

    static boolean recognises(byte[] bytes) {
        return isTag(bytes, 0) && TsPackets.find(bytes).isEmpty();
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
        List<AudioFrame> frames = Aac.header(stream, 0) == null
                ? List.of(new AudioFrame(
                        pts, AudioFormat.of(new TrackConfig.Ts(streamType(stream), Bytes.EMPTY)), stream))
                : AdtsReader.read(stream, pts);
        return new Media(
                0,
                null,
                List.of(),
                Bytes.EMPTY,
                List.of(new AudioTrack("", stream.length() == 0 ? List.of() : frames)),
                Set.of());
    }

    /** The one that a transport stream would give it. E-AC-3 has the sync word of AC-3, and a later version. */
    private static int streamType(Bytes stream) {
        if (stream.length() < 6 || !stream.startsWith(Bytes.ofHex("0b77"))) {
            return 0x03;
        }
        return stream.at(5) >> 3 > 10 ? 0x87 : 0x81;
    }

    private static boolean isTag(byte[] bytes, int at) {
        return at + ID3_HEADER <= bytes.length && bytes[at] == 'I' && bytes[at + 1] == 'D' && bytes[at + 2] == '3';
    }
}
