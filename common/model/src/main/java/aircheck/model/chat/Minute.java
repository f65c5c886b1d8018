package aircheck.model.chat;

import aircheck.model.Hour;
import java.time.Instant;

/** One UTC minute, which is one batch of chat. */
public record Minute(long sinceEpoch) implements Comparable<Minute> {
    public static Minute of(Instant moment) {
        return new Minute(Math.floorDiv(moment.getEpochSecond(), 60));
    }

    public static Minute ofSeconds(double seconds) {
        return new Minute(Math.floorDiv((long) Math.floor(seconds), 60));
    }

    public Instant start() {
        return Instant.ofEpochSecond(sinceEpoch * 60);
    }

    public Instant end() {
        return plus(1).start();
    }

    public Hour hour() {
        return Hour.of(start());
    }

    public Minute plus(long minutes) {
        return new Minute(sinceEpoch + minutes);
    }

    @Override
    public int compareTo(Minute other) {
        return Long.compare(sinceEpoch, other.sinceEpoch);
    }
}
