package aircheck.media.codec;

public enum FieldOrder {
    PROGRESSIVE,
    TOP_FIRST,
    BOTTOM_FIRST
}
