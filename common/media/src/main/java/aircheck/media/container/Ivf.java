package aircheck.media.container;

import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.FrameKind;
import aircheck.media.codec.TrackConfig;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoCoding;
import aircheck.media.codec.VideoFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Reads the simplest container for VP9: a header, then each frame's size, time and bytes. */
public final class Ivf {
    private static final int HEADER = 32;
    private static final int FRAME_HEADER = 12;

    private static final VideoCoding VP9 =
            new VideoCoding(new TrackConfig.Mp4(Bytes.EMPTY), VideoFormat.of(VideoCodec.VP9, 0, 0));

    private Ivf() {}

    /** For a file that is timed in ticks. */
    public static List<Frame> read(byte[] file) throws DamagedMediaException {
        ByteBuffer in = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        List<Frame> frames = new ArrayList<>();
        int at = HEADER;
        while (at < file.length) {
            int size = at + FRAME_HEADER <= file.length ? in.getInt(at) : -1;
            if (size < 1 || size > file.length - at - FRAME_HEADER) {
                throw new DamagedMediaException("a frame runs past the end of its file");
            }
            long pts = in.getLong(at + 4);
            // After the frame marker and the profile, a keyframe has two zero bits (VP9 6.2).
            frames.add(new Frame(
                    pts,
                    pts,
                    (file[at + FRAME_HEADER] & 0x0C) == 0 ? FrameKind.KEY : FrameKind.DEPENDENT,
                    VP9,
                    new Bytes(file, at + FRAME_HEADER, size)));
            at += FRAME_HEADER + size;
        }
        return frames;
    }
}
