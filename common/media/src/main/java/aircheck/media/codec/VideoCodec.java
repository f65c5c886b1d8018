package aircheck.media.codec;

/** The video codecs whose frames can be copied and spliced, and everything else. */
public enum VideoCodec {
    H264,
    HEVC,
    OTHER
}
