package aircheck.backfiller.coverage;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import aircheck.archive.Coverage;
import aircheck.archive.Png;
import aircheck.model.StreamId;
import aircheck.model.TimeRange;
import aircheck.model.UrlPaths;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A stream's coverage as a picture, one pixel to 2 s and ten minutes to a column, and the page around it. */
final class CoverageMap {
    private static final int ROWS = 300;
    private static final long MILLIS_PER_PIXEL = 2000;

    /** They differ in lightness as well as in hue. */
    private static final Map<Coverage.Kind, Integer> COLOURS = Map.of(
            Coverage.Kind.FULL,
            0x1F6FB2,
            Coverage.Kind.SUSPECT,
            0xF2C94C,
            Coverage.Kind.PARTIAL,
            0xF0914A,
            Coverage.Kind.MISSING,
            0x8C1111);

    private static final int MOST_HOLES_LISTED = 100;

    private CoverageMap() {}

    /** @param range whole hours; what the coverage leaves out of them stays transparent */
    static byte[] png(Coverage coverage, TimeRange range) throws IOException {
        int pixels = (int) (range.length().toMillis() / MILLIS_PER_PIXEL);
        BufferedImage image = new BufferedImage(pixels / ROWS, ROWS, BufferedImage.TYPE_INT_ARGB);
        // The worst last, so that a hole shorter than a pixel still shows.
        for (Coverage.Stretch stretch : coverage.stretches().stream()
                .sorted(comparing(Coverage.Stretch::kind))
                .toList()) {
            long from = Duration.between(range.start(), stretch.range().start()).toMillis() / MILLIS_PER_PIXEL;
            long to = (Duration.between(range.start(), stretch.range().end()).toMillis() + MILLIS_PER_PIXEL - 1)
                    / MILLIS_PER_PIXEL;
            int colour = 0xFF000000 | requireNonNull(COLOURS.get(stretch.kind()));
            for (int pixel = (int) from; pixel < Math.min(to, pixels); pixel++) {
                image.setRGB(pixel / ROWS, pixel % ROWS, colour);
            }
        }
        return Png.of(image);
    }

    static String page(StreamId stream, String imageName, Coverage coverage, TimeRange range) {
        String legend = Stream.of(Coverage.Kind.values())
                .map(kind -> String.format(
                        Locale.ROOT,
                        "<li><i style=\"background:#%06X\"></i>%s: %s</li>",
                        COLOURS.get(kind),
                        kind.label(),
                        clock(coverage.total(kind))))
                .collect(joining());
        List<Coverage.Stretch> holes = coverage.holes();
        String rows = holes.stream()
                .sorted(comparing((Coverage.Stretch hole) -> hole.range().start())
                        .reversed())
                .limit(MOST_HOLES_LISTED)
                .map(hole -> "<tr><td>" + hole.range() + "<td>"
                        + clock(hole.range().length()) + "<td>" + hole.kind().label())
                .collect(joining());
        return """
                <!doctype html>
                <html lang="en">
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width">
                <meta http-equiv="refresh" content="30">
                <title>Coverage of %1$s</title>
                <style>
                body { font: 16px system-ui, sans-serif; margin: 2rem; color-scheme: light dark }
                img { display: block; width: min(100%%, %5$dpx); height: 600px; image-rendering: pixelated; outline: 1px solid #888 }
                ul { display: flex; flex-wrap: wrap; gap: 0.5rem 2rem; padding: 0; list-style: none }
                i { display: inline-block; width: 0.8em; height: 0.8em; margin-right: 0.4em; outline: 1px solid #888 }
                td { padding-right: 2rem; font-variant-numeric: tabular-nums }
                </style>
                <h1>Coverage of %1$s</h1>
                <p>%2$s. Each column is ten minutes, from top to bottom.</p>
                <ul>%3$s</ul>
                <img src="%4$s" alt="A map of the footage and its holes">
                <h2>Holes: %6$d</h2>
                <table>%7$s</table>
                </html>
                """.formatted(
                        stream.toString().replace("&", "&amp;").replace("<", "&lt;"),
                        range,
                        legend,
                        UrlPaths.escape("./" + imageName),
                        range.length().toMinutes() * 2,
                        holes.size(),
                        rows);
    }

    private static String clock(Duration length) {
        return String.format(
                Locale.ROOT, "%d:%02d:%02d", length.toHours(), length.toMinutesPart(), length.toSecondsPart());
    }
}
