package aircheck.downloader.recording;

import aircheck.archive.Archive;
import aircheck.downloader.fetch.HlsClient;
import aircheck.model.RequestHeaders;
import aircheck.model.Segment;
import aircheck.model.StreamId;
import java.nio.file.Path;
import java.time.Clock;
import java.util.concurrent.ExecutorService;

/**
 * What all recorders of a node share.
 *
 * @param state the folder for what the downloader must remember
 * @param workers runs the downloads; each recorder bounds its own share
 */
public record RecorderContext(
        Archive archive,
        Path state,
        HlsClient client,
        Clock clock,
        RecorderTimings timings,
        ExecutorService workers,
        Listener listener) {
    /** The same for a channel with headers of its own. */
    public RecorderContext with(RequestHeaders headers) {
        return new RecorderContext(archive, state, client.with(headers), clock, timings, workers, listener);
    }

    /** Hears what becomes of each segment. */
    public interface Listener {
        void stored(Segment segment, long size);

        void lost(StreamId stream);
    }
}
