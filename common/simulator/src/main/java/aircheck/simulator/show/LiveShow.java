package aircheck.simulator.show;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;

/** Films the show without end, only as fast as its segments are taken. */
public final class LiveShow implements AutoCloseable {
    public static final Duration SEGMENT_LENGTH = Duration.ofSeconds(2);

    private static final int PACKET = 188;

    private final Process encoder;
    private final InputStream packets;
    private byte[] first;

    /** The show must have groups of pictures of {@link #SEGMENT_LENGTH}. */
    public LiveShow(Show show, long timestampSeconds) throws IOException {
        // With these periods, the program table is written only before a keyframe, and so marks each segment.
        List<String> arguments = show.encoderArguments(
                "-output_ts_offset",
                Long.toString(timestampSeconds),
                "-pat_period",
                "1000",
                "-sdt_period",
                "1000000",
                "-f",
                "mpegts",
                "pipe:1");
        encoder = new ProcessBuilder(Tool.ffmpegCommand("error", arguments))
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        packets = encoder.getInputStream();
        do {
            first = nextPacket();
        } while (!isProgramTable(first));
    }

    public Reel.Clip next() throws IOException {
        ByteArrayOutputStream segment = new ByteArrayOutputStream();
        do {
            segment.writeBytes(first);
            first = nextPacket();
        } while (!isProgramTable(first));
        return new Reel.Clip(segment.toByteArray(), SEGMENT_LENGTH);
    }

    @Override
    public void close() {
        encoder.destroyForcibly();
    }

    private byte[] nextPacket() throws IOException {
        byte[] packet = packets.readNBytes(PACKET);
        if (packet.length < PACKET) {
            throw new EOFException("ffmpeg stopped filming the show; check that it has libx264");
        }
        return packet;
    }

    private static boolean isProgramTable(byte[] packet) {
        return (packet[1] & 0x1F) == 0 && packet[2] == 0;
    }
}
