package aircheck.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.regex.Pattern;

/** Proxies and portals send their error pages as successes. */
public final class WebPage {
    private static final int OPENING_BYTES = 64;
    private static final Pattern OPENING = Pattern.compile("(?i)\\s*<(!doctype|html|head|body|\\?xml)");

    private WebPage() {}

    /** Whether a body that begins with these bytes is one. */
    public static boolean beginsWith(ByteBuffer bytes) {
        return OPENING.matcher(
                        ISO_8859_1.decode(bytes.slice(bytes.position(), Math.min(OPENING_BYTES, bytes.remaining()))))
                .lookingAt();
    }
}
