package aircheck.media.container;

/** The kinds of track that are not read. */
public enum OtherTrack {
    VIDEO,
    SUBTITLES,
    /** Timed ID3, ad markers and the like. */
    DATA
}
