package aircheck.downloader.recording;

import aircheck.archive.Archive;
import aircheck.archive.PendingSegment;
import aircheck.downloader.fetch.Body;
import aircheck.downloader.tracking.Placement;
import aircheck.downloader.tracking.Slot;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.WebPage;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A download on its way into the archive. Whatever goes wrong here is the disk's fault. */
final class SegmentBody implements Body {

    private final PendingSegment pending;
    private long initLength;
    private boolean webPage;

    SegmentBody(Archive archive, StreamId stream, Slot slot) throws DiskException {
        try {
            pending = archive.begin(stream, slot.start(), slot.entry().duration());
        } catch (IOException failed) {
            throw new DiskException(failed);
        }
    }

    @Override
    public void write(ByteBuffer bytes) throws DiskException {
        try {
            if (isEmpty()) {
                webPage = WebPage.beginsWith(bytes);
            }
            pending.write(bytes);
        } catch (IOException failed) {
            throw new DiskException(failed);
        }
    }

    @Override
    public void initEnds() {
        initLength = pending.size();
    }

    long size() {
        return pending.size();
    }

    boolean isEmpty() {
        return pending.size() == initLength;
    }

    boolean isWebPage() {
        return webPage;
    }

    byte[] bytes() throws IOException {
        return pending.bytes();
    }

    Segment commit(SegmentType type, Placement place) throws DiskException {
        try {
            return pending.commit(type, place.start(), place.duration());
        } catch (IOException failed) {
            throw new DiskException(failed);
        }
    }

    @Override
    public void close() throws IOException {
        pending.close();
    }
}
