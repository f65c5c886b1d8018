package aircheck.media.footage;

import java.io.IOException;

/** The archive cannot give what was asked for. */
public final class MissingFootageException extends IOException {
    private static final long serialVersionUID = 1;

    private final boolean holesWouldHelp;

    public MissingFootageException(String message, boolean holesWouldHelp) {
        super(message);
        this.holesWouldHelp = holesWouldHelp;
    }

    /** Whether the same request would succeed with holes allowed. */
    public boolean holesWouldHelp() {
        return holesWouldHelp;
    }
}
