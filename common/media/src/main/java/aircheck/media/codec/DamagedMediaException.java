package aircheck.media.codec;

import java.io.IOException;

/** Bytes that should be video or sound and cannot be read as such. */
public final class DamagedMediaException extends IOException {
    private static final long serialVersionUID = 1;

    public DamagedMediaException(String message) {
        super(message);
    }
}
