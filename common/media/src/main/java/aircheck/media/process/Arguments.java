package aircheck.media.process;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Puts ffmpeg's command lines together. */
public final class Arguments {
    /** Times are passed through as whole ticks, and no frame is dropped or repeated. */
    public static final List<String> EXACT_TIMES = of("-fps_mode passthrough -enc_time_base:v 1:90000");

    /** Writes those times to standard output as they are. */
    public static final List<String> TS_OUTPUT = of("-mpegts_copyts 1 -avoid_negative_ts disabled -f mpegts pipe:1");

    private Arguments() {}

    /** Splits at spaces, so it is only for words of our own. */
    public static List<String> of(String words) {
        return List.of(words.split(" ", -1));
    }

    @SafeVarargs
    public static List<String> join(List<String>... parts) {
        List<String> joined = new ArrayList<>();
        for (List<String> part : parts) {
            joined.addAll(part);
        }
        return joined;
    }

    public static String seconds(long ticks) {
        return String.format(Locale.ROOT, "%.6f", (double) ticks / 90_000);
    }
}
