package aircheck.downloader.recording;

import java.io.IOException;
import java.nio.file.FileSystemException;

/** The archive cannot be written, so fetching faster would not help. */
final class DiskException extends IOException {
    private static final long serialVersionUID = 1;

    DiskException(IOException cause) {
        super("the archive's disk is full or cannot be written (" + reason(cause) + ")", cause);
    }

    private static String reason(IOException cause) {
        String told = cause instanceof FileSystemException named ? named.getReason() : cause.getMessage();
        return told == null ? cause.getClass().getSimpleName() : told;
    }
}
