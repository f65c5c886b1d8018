package aircheck.cutter.jobs;

import static java.util.Objects.requireNonNullElse;

import aircheck.cutter.claims.Claim;
import aircheck.cutter.events.State;
import aircheck.cutter.upload.Destination;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Takes one claimed event as far as it can go now. */
record Job(Claim claim, Destination destination, String node) {
    private static final Logger LOG = Logger.getLogger(Job.class);
    private static final String WARNING = "warning";
    private static final Duration SHORTEST_POLL = Duration.ofSeconds(1);
    private static final Duration LONGEST_POLL = Duration.ofMinutes(5);

    void run() throws IOException {
        switch (claim.event().state) {
            case CLAIMED -> {
                destination.stage(claim);
                claim.update("finalize", (event, now) -> {
                    event.state = State.FINALIZING;
                    event.uploadState = claim.memory().put(WARNING, claim.warning());
                });
                finish(false);
            }
            case FINALIZING -> finish(true);
            default -> tend();
        }
    }

    private void finish(boolean recovering) throws IOException {
        Destination.Video video = destination.finish(claim, recovering).orElse(null);
        if (video == null) {
            claim.startOver(new IOException(
                    "what " + claim.event().uploader + " had staged was never published and cannot be reached"));
            return;
        }
        claim.update("publish", (event, now) -> {
            event.enter(video.processing() ? State.TRANSCODING : State.DONE);
            event.uploader = node;
            event.videoId = video.id();
            event.videoLink = video.link();
            event.uploadTime = now;
            event.error = warning();
        });
        LOG.infof("Published job %s to %s", claim.event().id, claim.event().uploadLocation);
    }

    /** What the video could not keep of its footage. */
    private @Nullable String warning() {
        String warning = claim.memory().path(WARNING).asText();
        return warning.isEmpty() ? null : "The video is published, but " + warning;
    }

    private void tend() throws IOException {
        Instant applying = claim.event().lastModified;
        Destination.Tended tended = destination.tend(claim);
        claim.update("apply", (event, now) -> {
            boolean current = Objects.equals(applying, event.lastModified);
            event.enter(current && tended.finished() ? State.DONE : event.state);
            event.error = tended.warning() != null ? tended.warning() : warning();
            if (current && !tended.finished()) {
                // Each look costs quota, so a video that has taken long is looked at less often.
                Duration pause = Duration.between(requireNonNullElse(event.uploadTime, now), now)
                        .dividedBy(2);
                event.retryAt = now.plus(
                        Collections.max(List.of(SHORTEST_POLL, Collections.min(List.of(pause, LONGEST_POLL)))));
            }
        });
    }
}
