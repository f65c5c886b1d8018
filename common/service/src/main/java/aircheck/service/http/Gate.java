package aircheck.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import aircheck.service.NodeSettings;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import java.security.MessageDigest;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs before every route: refuses malformed addresses, opens reads to browsers, and asks for the token. */
final class Gate {
    private static final Pattern BROKEN_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");
    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");
    private static final Set<HttpMethod> READS = Set.of(HttpMethod.GET, HttpMethod.HEAD);

    private final NodeSettings settings;

    Gate(NodeSettings settings) {
        this.settings = settings;
    }

    void install(@Observes Router router) {
        router.route().order(Integer.MIN_VALUE).handler(this::check);
    }

    private void check(RoutingContext context) {
        HttpServerRequest request = context.request();
        HttpServerResponse response = context.response();
        response.putHeader("Access-Control-Allow-Origin", "*")
                .putHeader("Access-Control-Expose-Headers", "*")
                .putHeader("X-Content-Type-Options", "nosniff");
        if (BROKEN_ESCAPE.matcher(request.uri()).find()) {
            Problem.of(400, "url has a '%' that two hexadecimal digits do not follow; write it as %25")
                    .about("url")
                    .send(response);
        } else if (request.method().equals(HttpMethod.OPTIONS)) {
            response.putHeader("Access-Control-Allow-Methods", "GET, HEAD")
                    .putHeader("Access-Control-Allow-Headers", "Authorization, Range, If-None-Match, If-Range");
            response.setStatusCode(204).end();
        } else if (isOpen(context) || hasToken(request)) {
            context.next();
        } else {
            response.putHeader("WWW-Authenticate", "Bearer");
            Problem.of(401, "This needs the node's token; send the header Authorization: Bearer TOKEN")
                    .about("Authorization")
                    .send(response);
        }
    }

    /** Probes stay open on a private node, since they tell only whether it is up. */
    private boolean isOpen(RoutingContext context) {
        String path = context.request().path();
        return READS.contains(context.request().method())
                && (!settings.closed() || "/q/health/live".equals(path) || "/q/health/ready".equals(path));
    }

    private boolean hasToken(HttpServerRequest request) {
        Matcher bearer = BEARER.matcher(requireNonNullElse(request.getHeader("Authorization"), ""));
        return bearer.matches()
                && settings.token()
                        .filter(token -> MessageDigest.isEqual(bearer.group(1).getBytes(UTF_8), token.getBytes(UTF_8)))
                        .isPresent();
    }
}
