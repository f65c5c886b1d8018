package aircheck.archive.transcript;

import java.time.Duration;
import java.util.Locale;

/** The formats that chat is exported in. */
public enum Transcript {
    TXT("text/plain", ""),
    VTT("text/vtt", "WEBVTT\n\n"),
    SRT("application/x-subrip", "");

    private final String mediaType;
    private final String header;

    Transcript(String mediaType, String header) {
        this.mediaType = mediaType;
        this.header = header;
    }

    public String mediaType() {
        return mediaType + "; charset=utf-8";
    }

    String header() {
        return header;
    }

    /** SRT has no escapes, so the characters that its players take for markup become look-alikes. */
    String cue(int number, Duration from, Duration to, String text) {
        return switch (this) {
            case TXT -> "[" + time(from, '.') + "] " + text + "\n";
            case VTT ->
                time(from, '.') + " --> " + time(to, '.') + "\n"
                        + text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;") + "\n\n";
            case SRT ->
                number + "\n" + time(from, ',') + " --> " + time(to, ',') + "\n"
                        + text.replace('<', '\u2039')
                                .replace('>', '\u203A')
                                .replace('{', '\uFF5B')
                                .replace('}', '\uFF5D')
                                .replace('\\', '\uFF3C')
                        + "\n\n";
        };
    }

    private static String time(Duration time, char point) {
        return String.format(
                Locale.ROOT,
                "%02d:%02d:%02d%c%03d",
                time.toHours(),
                time.toMinutesPart(),
                time.toSecondsPart(),
                point,
                time.toMillisPart());
    }
}
