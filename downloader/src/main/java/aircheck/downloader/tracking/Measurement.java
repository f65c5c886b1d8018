package aircheck.downloader.tracking;

import java.time.Duration;

/**
 * What a segment's own timestamps say.
 *
 * @param firstPts of its first frame in file order, in 90 kHz ticks
 * @param length the best guess at the time to the next segment's first frame
 * @param shortest the least that this time can be
 * @param longest the most: an open GOP or a still may put the next segment's first frame later
 */
public record Measurement(long firstPts, Duration length, Duration shortest, Duration longest) {}
