package aircheck.chat.client;

import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * How to reach Twitch's chat.
 *
 * @param server an {@code irc}, {@code ircs}, {@code ws} or {@code wss} address
 * @param login null to listen anonymously
 * @param node begins the name of each connection as a receiver
 */
public record ChatConfig(URI server, @Nullable Login login, String node, SSLContext tls, Pace pace, Clock clock) {
    public record Login(String name, String token) {
        @Override
        public String toString() {
            return name;
        }
    }

    /**
     * @param quiet how long a link may be silent before it is pinged, and again before it is given up
     * @param limitWindow Twitch allows 20 joins and 20 logins in 10 s; a second is added for the trip
     * @param sayWindow the same for its 30 s of messages
     * @param joinRetry between tries at a channel that does not answer, or is suspended
     * @param loginRetry between tries of a login that was refused
     */
    public record Pace(
            Duration quiet,
            Duration firstRetry,
            Duration longestRetry,
            Duration limitWindow,
            Duration sayWindow,
            Duration joinRetry,
            Duration loginRetry) {
        public static final Pace TWITCH = new Pace(
                Duration.ofSeconds(8),
                Duration.ofMillis(250),
                Duration.ofSeconds(15),
                Duration.ofSeconds(11),
                Duration.ofSeconds(31),
                Duration.ofSeconds(60),
                Duration.ofMinutes(10));
    }
}
