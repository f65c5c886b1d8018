package aircheck.media.codec;

/** Whether decoding can begin at a frame. */
public enum FrameKind {
    /** Nothing after it refers to anything before it. */
    KEY,
    /** Decoding can begin here, but frames stored after it and shown before it need the GOP before. */
    OPEN_KEY,
    /** Decoding can begin here, but the pictures are whole only some frames later (H.264 D.2.8). */
    RECOVERY_POINT,
    DEPENDENT
}
