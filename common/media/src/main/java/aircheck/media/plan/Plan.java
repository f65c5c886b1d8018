package aircheck.media.plan;

import static java.util.stream.Collectors.joining;

import aircheck.media.codec.Ticks;
import aircheck.model.edit.Part;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * How a whole edit will be made: every frame's place, and whether it is copied or encoded.
 *
 * @param encodedAudio how much of the audio is encoded; empty if there is none at all
 */
public record Plan(Canvas canvas, List<PartTimeline> parts, List<Piece> pieces, Optional<Duration> encodedAudio) {
    /** Every frame's time is held in memory. */
    public static final Duration LONGEST = Duration.ofHours(12);

    /** What is copied at once is held in memory too. */
    private static final long MAX_COPY_TICKS = 16 * Ticks.PER_SECOND;

    public static Plan of(Planner planner, List<PartTimeline> parts, Optional<Duration> encodedAudio)
            throws IOException {
        List<Piece> pieces = new ArrayList<>();
        planner.plan(parts, piece -> {
            Piece last = pieces.isEmpty() ? null : pieces.get(pieces.size() - 1);
            // GOPs that follow each other are read again together.
            if (last instanceof Piece.Copied before
                    && piece instanceof Piece.Copied next
                    && next.continues()
                    && next.end() - before.times().first() <= MAX_COPY_TICKS) {
                pieces.set(
                        pieces.size() - 1,
                        new Piece.Copied(
                                before.part(),
                                before.times().then(next.times()),
                                next.end(),
                                before.origin().through(next.origin()),
                                before.brokenLink(),
                                before.continues(),
                                List.of()));
            } else {
                pieces.add(piece);
            }
        });
        return new Plan(planner.canvas(), parts, pieces, encodedAudio);
    }

    public Duration length() {
        return Ticks.toDuration(pieces.get(pieces.size() - 1).end());
    }

    public Duration length(Part part) {
        return Ticks.toDuration(parts.stream()
                .filter(timeline -> timeline.part().equals(part))
                .mapToLong(PartTimeline::length)
                .sum());
    }

    public long copiedFrames() {
        return pieces.stream()
                .filter(Piece.Copied.class::isInstance)
                .mapToLong(piece -> piece.times().size())
                .sum();
    }

    public long encodedFrames() {
        return chunks().stream().mapToLong(Chunk::frames).sum();
    }

    public List<Chunk> chunks() {
        return pieces.stream()
                .filter(Piece.Encoded.class::isInstance)
                .map(piece -> ((Piece.Encoded) piece).chunk())
                .toList();
    }

    /** For a person: a line for each stretch that is copied or encoded, then the totals. */
    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        int first = 0;
        for (int i = 1; i <= pieces.size(); i++) {
            Piece piece = pieces.get(first);
            if (i == pieces.size()
                    || !pieces.get(i).part().equals(piece.part())
                    || !why(pieces.get(i)).equals(why(piece))) {
                lines.add(String.format(
                        Locale.ROOT,
                        "%9.3f to %9.3f s  %-6s %7d frames  %s%s",
                        (double) piece.times().first() / Ticks.PER_SECOND,
                        (double) pieces.get(i - 1).end() / Ticks.PER_SECOND,
                        piece instanceof Piece.Copied ? "copy" : "encode",
                        pieces.subList(first, i).stream()
                                .mapToInt(same -> same.times().size())
                                .sum(),
                        piece.part().place(),
                        why(piece)));
                first = i;
            }
        }
        lines.add(summary());
        return lines;
    }

    public String summary() {
        String audioWork = encodedAudio
                .map(encoded -> encoded.isZero()
                        ? "The sound is copied"
                        : String.format(Locale.ROOT, "%.1f s of sound are encoded", (double) encoded.toMillis() / 1000))
                .orElse("No sound");
        return String.format(
                Locale.ROOT,
                "%.3f s of %dx%d at %s fps: %d frames copied, %d encoded in %d chunk%s. %s.",
                (double) length().toNanos() / 1e9,
                canvas.format().width(),
                canvas.format().height(),
                parts.stream().map(part -> part.rate().toString()).distinct().collect(joining(" and ")),
                copiedFrames(),
                encodedFrames(),
                chunks().size(),
                chunks().size() == 1 ? "" : "s",
                audioWork);
    }

    private static String why(Piece piece) {
        return piece instanceof Piece.Encoded encoded ? ": " + encoded.why() : "";
    }
}
