package aircheck.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.regex.Pattern;

/** Writes names from the archive into URLs. */
public final class UrlPaths {
    private static final Pattern NEEDS_ESCAPE = Pattern.compile("[^\\w.~:/-]+");

    private UrlPaths() {}

    public static String escape(String path) {
        return NEEDS_ESCAPE
                .matcher(path)
                .replaceAll(run -> URLEncoder.encode(run.group(), UTF_8).replace("+", "%20"));
    }
}
