package aircheck.media;

import java.util.Map;

/**
 * How far a render is.
 *
 * @param speed seconds of video for each second of work, since this run began
 * @param byWorker how many chunks each worker has finished
 */
public record Progress(double fraction, double speed, int chunks, int finishedChunks, Map<String, Integer> byWorker) {}
