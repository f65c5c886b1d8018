package aircheck.media.plan;

import aircheck.model.InvalidInputException;
import java.util.Locale;

/** How a cut is made. */
public enum CutType {
    /** Frame-exact, with only the edges re-encoded. */
    SMART,
    /** Whole segments, so it starts early and ends late. */
    ROUGH,
    /** Frame-exact, with every picture re-encoded as H.264. */
    MPEGTS,
    /** Frame-exact, as VP9 and Opus. */
    WEBM;

    public static CutType parse(String field, String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "smart", "fast" -> SMART;
            case "rough" -> ROUGH;
            case "mpegts" -> MPEGTS;
            case "webm" -> WEBM;
            default -> throw new InvalidInputException(field, name, "must be smart, fast, rough, mpegts or webm");
        };
    }
}
