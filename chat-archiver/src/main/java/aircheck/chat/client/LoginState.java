package aircheck.chat.client;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Whether the login works. While it is refused, chat is heard anonymously, so that an expired token loses nothing. */
final class LoginState {
    private final ChatConfig config;
    private @Nullable String refusal;
    private Instant nextTry = Instant.MIN;

    LoginState(ChatConfig config) {
        this.config = config;
    }

    @Nullable
    String refusal() {
        return refusal;
    }

    boolean isWorthTrying(Instant now) {
        return config.login() != null && !now.isBefore(nextTry);
    }

    ChatConfig.@Nullable Login forNewConnection(Instant now) {
        return isWorthTrying(now) ? config.login() : null;
    }

    void learnFrom(Connection connection, Instant now) {
        if (connection.isLoggedIn() && connection.refusal() != null) {
            refusal = connection.refusal();
            nextTry = now.plus(config.pace().loginRetry());
        } else if (connection.isLoggedIn() && connection.isWelcomed()) {
            refusal = null;
        }
    }
}
