package aircheck.media.codec;

/**
 * What the samples of a picture mean, in the code points of ITU-T H.273.
 *
 * @param chromaLocation where the colour samples of 4:2:0 lie; 0, at the left, unless a stream says otherwise
 */
public record ColorFormat(boolean fullRange, int primaries, int transfer, int matrix, int chromaLocation) {
    public static final int BT709 = 1;
    public static final int UNSPECIFIED = 2;
    public static final int BT601 = 6;
    public static final int BT2020 = 9;
    public static final int PQ = 16;
    public static final int HLG = 18;
    public static final ColorFormat UNTAGGED = new ColorFormat(false, UNSPECIFIED, UNSPECIFIED, UNSPECIFIED, 0);
    public static final ColorFormat HD = new ColorFormat(false, BT709, BT709, BT709, 0);

    /** Reserved values count as unspecified, since no encoder takes them. */
    public static ColorFormat of(boolean fullRange, int primaries, int transfer, int matrix) {
        return new ColorFormat(fullRange, known(primaries, 1, 12), known(transfer, 1, 18), known(matrix, 0, 14), 0);
    }

    public boolean isHdr() {
        return transfer == PQ || transfer == HLG;
    }

    public boolean isTagged() {
        return primaries != UNSPECIFIED || transfer != UNSPECIFIED || matrix != UNSPECIFIED;
    }

    public ColorFormat withFullRange(boolean full) {
        return new ColorFormat(full, primaries, transfer, matrix, chromaLocation);
    }

    public ColorFormat withChromaLocation(int location) {
        return new ColorFormat(fullRange, primaries, transfer, matrix, location < 0 || location > 5 ? 0 : location);
    }

    private static int known(int code, int min, int max) {
        return code < min || code > max || code == 3 ? UNSPECIFIED : code;
    }
}
