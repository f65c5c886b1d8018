package aircheck.media.codec;

/** How a container describes a track. It is kept as found, so that ffmpeg can be given frames that only it can read. */
public sealed interface TrackConfig {
    /** An entry of a program map table (ISO 13818-1 2.4.4.8). */
    record Ts(int streamType, Bytes descriptors) implements TrackConfig {
        public static final Ts ADTS = new Ts(0x0F, Bytes.EMPTY);
        public static final Ts H264 = new Ts(0x1B, Bytes.EMPTY);
        public static final Ts HEVC = new Ts(0x24, Bytes.EMPTY);
    }

    /** A sample entry, with its box header (ISO 14496-12 8.5.2). */
    record Mp4(Bytes sampleEntry) implements TrackConfig {}
}
