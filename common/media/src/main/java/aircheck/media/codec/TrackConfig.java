package aircheck.media.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Locale;

/** How a container describes a track. It is kept as found, so that ffmpeg can be given frames that only it can read. */
public sealed interface TrackConfig {
    /** For a message: the code by which its container names the codec. */
    default String codecName() {
        return this instanceof Ts ts
                ? String.format(Locale.ROOT, "of stream type 0x%02X", ts.streamType())
                : "'"
                        + new String(((Mp4) this).sampleEntry().slice(4, 8).toArray(), ISO_8859_1)
                                .replaceAll("[^ -~]", "?")
                        + "'";
    }

    /** An entry of a program map table (ISO 13818-1 2.4.4.8). */
    record Ts(int streamType, Bytes descriptors) implements TrackConfig {
        public static final Ts ADTS = new Ts(0x0F, Bytes.EMPTY);
        public static final Ts H264 = new Ts(0x1B, Bytes.EMPTY);
        public static final Ts HEVC = new Ts(0x24, Bytes.EMPTY);
    }

    /** A sample entry, with its box header (ISO 14496-12 8.5.2). */
    record Mp4(Bytes sampleEntry) implements TrackConfig {}
}
