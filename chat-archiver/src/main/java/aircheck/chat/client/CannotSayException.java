package aircheck.chat.client;

import java.time.Duration;

/** A message that was not sent. */
public final class CannotSayException extends Exception {
    private static final long serialVersionUID = 1;

    private final Duration retryAfter;

    CannotSayException(String message, Duration retryAfter) {
        super(message);
        this.retryAfter = retryAfter;
    }

    /** Zero if waiting is not what would help. */
    public Duration retryAfter() {
        return retryAfter;
    }
}
