package aircheck.media.codec;

/** The video codecs that are told apart. */
public enum VideoCodec {
    H264,
    HEVC,
    MPEG2,
    /** Only as an output. Footage in VP9 is {@link #OTHER}. */
    VP9,
    /** Only ffmpeg can look into it. */
    OTHER;

    /** Such frames have parameter sets, and are the only ones that can be copied next to encoded ones. */
    public boolean hasNalUnits() {
        return this == H264 || this == HEVC;
    }
}
