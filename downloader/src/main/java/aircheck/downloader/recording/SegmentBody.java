package aircheck.downloader.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import aircheck.archive.Archive;
import aircheck.archive.PendingSegment;
import aircheck.downloader.fetch.Body;
import aircheck.downloader.ledger.Slot;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;

/** A download on its way into the archive. Whatever goes wrong here is the disk's fault. */
final class SegmentBody implements Body {
    private static final int OPENING_BYTES = 64;
    private static final Pattern PAGE = Pattern.compile("(?i)\\s*<(!doctype|html|head|body|\\?xml)");

    private final PendingSegment pending;
    private long initLength;
    private String opening = "";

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
                opening = ISO_8859_1
                        .decode(bytes.slice(bytes.position(), Math.min(OPENING_BYTES, bytes.remaining())))
                        .toString();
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

    /** Proxies send their error pages as successes. */
    boolean isWebPage() {
        return PAGE.matcher(opening).lookingAt();
    }

    byte[] bytes() throws IOException {
        return pending.bytes();
    }

    Segment commit(SegmentType type) throws DiskException {
        try {
            return pending.commit(type);
        } catch (IOException failed) {
            throw new DiskException(failed);
        }
    }

    @Override
    public void close() throws IOException {
        pending.close();
    }
}
