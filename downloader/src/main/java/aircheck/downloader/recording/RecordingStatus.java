package aircheck.downloader.recording;

import aircheck.model.Segment;
import aircheck.model.StreamId;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Objects;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** How one recording is doing. Changes of state are logged here, once each. */
public final class RecordingStatus {
    private static final Logger LOG = Logger.getLogger(RecordingStatus.class);

    /** Trouble with a segment that has been given up on is not reported for ever. */
    private static final Duration TROUBLE_LASTS = Duration.ofSeconds(60);

    /** In the order in which one quality's state speaks for the whole channel. */
    public enum State {
        FAILING,
        LIVE,
        STARTING,
        OFFLINE;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** @param newestEnd where the newest stored segment ends */
    public record Report(
            State state,
            @Nullable String reason,
            boolean diskFails,
            @Nullable Instant newestEnd) {}

    private record Trouble(String reason, boolean disk, Instant at) {}

    private final StreamId stream;
    private final Clock clock;
    private State state = State.STARTING;
    private @Nullable String reason;
    private @Nullable Trouble trouble;
    private @Nullable String soundLack;
    private @Nullable Instant newestEnd;

    RecordingStatus(StreamId stream, Clock clock) {
        this.stream = stream;
        this.clock = clock;
    }

    public synchronized Report report() {
        if (trouble != null && trouble.at().plus(TROUBLE_LASTS).isAfter(clock.instant())) {
            return new Report(State.FAILING, trouble.reason(), trouble.disk(), newestEnd);
        }
        boolean mute = state == State.LIVE && reason == null && soundLack != null;
        return new Report(state, mute ? "video is stored without its sound: " + soundLack : reason, false, newestEnd);
    }

    /** @param why null if the segment that was just stored has its separate sound */
    synchronized void soundLacks(@Nullable String why) {
        if (why != null && soundLack == null) {
            LOG.warnf("%s stores video without its sound: %s", stream, why);
        } else if (why == null && soundLack != null) {
            LOG.infof("%s has its sound again", stream);
        }
        soundLack = why;
    }

    synchronized void playlistIs(State newState, @Nullable String why) {
        if (newState != state || !Objects.equals(why, reason)) {
            LOG.logf(
                    newState == State.FAILING ? Logger.Level.WARN : Logger.Level.INFO,
                    "%s is %s%s",
                    stream,
                    newState.label(),
                    why == null ? "" : ": " + why);
        }
        state = newState;
        reason = why;
    }

    synchronized void segmentFails(IOException failure) {
        String why = String.valueOf(failure.getMessage());
        if (trouble == null || !trouble.reason().equals(why)) {
            LOG.warnf("%s cannot store a segment: %s", stream, why);
        }
        trouble = new Trouble(why, failure instanceof DiskException, clock.instant());
    }

    synchronized void has(Segment segment) {
        if (trouble != null) {
            LOG.infof("%s stores segments again", stream);
        }
        trouble = null;
        newestEnd = newestEnd == null || segment.end().isAfter(newestEnd) ? segment.end() : newestEnd;
    }
}
