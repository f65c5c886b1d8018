package aircheck.media.codec;

/** Whether decoding can begin at a frame. */
public enum FrameKind {
    /** Nothing after it refers to anything before it. */
    KEY,
    /** Decoding can begin here, but frames stored after it and shown before it need the group before. */
    OPEN_KEY,
    DEPENDENT
}
