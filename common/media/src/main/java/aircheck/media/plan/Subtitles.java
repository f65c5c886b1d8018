package aircheck.media.plan;

import static java.util.stream.Collectors.joining;

import aircheck.media.codec.ColorFormat;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoFormat;
import aircheck.model.edit.Caption;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Writes captions as a script for libass, in which their text is only ever text. */
final class Subtitles {
    private Subtitles() {}

    /** The captions that are shown between two times of the finished video; empty if there are none. */
    static String script(List<Caption> captions, long fromTicks, long toTicks, VideoFormat format) {
        String lines = captions.stream()
                .filter(caption -> Ticks.ceiling(caption.start()) < toTicks && Ticks.ceiling(caption.end()) > fromTicks)
                .map(caption -> "Dialogue: " + time(caption.start()) + "," + time(caption.end()) + ",Plain,"
                        + escape(caption.text()) + "\n")
                .collect(joining());
        int side = Math.min(format.width(), format.height());
        return lines.isEmpty()
                ? ""
                : String.format(
                        Locale.ROOT,
                        """
                [Script Info]
                ScriptType: v4.00+
                PlayResX: %d
                PlayResY: %d
                ScaledBorderAndShadow: yes

                [V4+ Styles]
                Format: Name, Fontname, Fontsize, PrimaryColour, OutlineColour, BorderStyle, Outline, Alignment, MarginL, MarginR, MarginV, ScaleX, ScaleY
                Style: Plain,sans-serif,%d,&H00%7$s,&H00000000,1,%.1f,2,%d,%5$d,%5$d,100,100

                [Events]
                Format: Start, End, Style, Text
                %s""",
                        format.displayed().width(),
                        format.height(),
                        Math.max(10, side / 16),
                        side / 300.0 + 0.5,
                        side / 24,
                        lines,
                        // Full white would be thousands of nits.
                        format.color().transfer() == ColorFormat.PQ
                                ? "949494"
                                : format.color().isHdr() ? "BFBFBF" : "FFFFFF");
    }

    /** The format has no escape for a backslash, but one that a word joiner follows begins nothing. */
    private static String escape(String text) {
        return text.replace("\\", "\\\u2060")
                .replace("{", "\\{")
                .replace("}", "\\}")
                .replace("\n", "\\N");
    }

    private static String time(Duration time) {
        return String.format(
                Locale.ROOT,
                "%d:%02d:%02d.%02d",
                time.toHours(),
                time.toMinutesPart(),
                time.toSecondsPart(),
                time.toMillisPart() / 10);
    }
}
