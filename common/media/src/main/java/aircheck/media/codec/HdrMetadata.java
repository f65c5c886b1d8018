package aircheck.media.codec;

/**
 * The static metadata of HDR video, in hexadecimal; empty where there is none. An SEI message (H.265 D.2.28 and
 * D.2.35) and an MP4 box hold the same bytes.
 */
public record HdrMetadata(String masteringDisplay, String contentLight) {
    public static final HdrMetadata NONE = new HdrMetadata("", "");
    private static final int MASTERING_DISPLAY_BYTES = 24;
    private static final int CONTENT_LIGHT_BYTES = 4;

    /** A payload that is too short counts as none. */
    public static HdrMetadata of(Bytes masteringDisplay, Bytes contentLight) {
        return new HdrMetadata(hex(masteringDisplay, MASTERING_DISPLAY_BYTES), hex(contentLight, CONTENT_LIGHT_BYTES));
    }

    public HdrMetadata completedBy(HdrMetadata other) {
        return new HdrMetadata(
                masteringDisplay.isEmpty() ? other.masteringDisplay : masteringDisplay,
                contentLight.isEmpty() ? other.contentLight : contentLight);
    }

    private static String hex(Bytes payload, int length) {
        return payload.length() < length ? "" : payload.slice(0, length).hex();
    }
}
