package aircheck.restreamer.requests;

import aircheck.model.InvalidInputException;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/** Sends an answer as it is made. One that fails before its first byte throws; one that fails later is aborted. */
public final class Streaming {
    private static final Logger LOG = Logger.getLogger(Streaming.class);

    public enum Outcome {
        DONE,
        /** The client left. */
        ABANDONED,
        FAILED
    }

    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private Streaming() {}

    public static Outcome send(RoutingContext http, Map<String, String> headers, Content content) throws IOException {
        return send(http, () -> headers, content);
    }

    /** @param headers asked for just before the first byte */
    public static Outcome send(RoutingContext http, Supplier<Map<String, String>> headers, Content content)
            throws IOException {
        ResponseStream body = new ResponseStream(http.response(), headers);
        try (body) {
            if (!http.request().method().equals(HttpMethod.HEAD)) {
                content.writeTo(body);
            }
            body.finish();
            return Outcome.DONE;
        } catch (IOException | RuntimeException failure) {
            boolean abandoned = body.isAbandoned();
            if (!abandoned && !body.hasBegun()) {
                throw failure;
            }
            if (!abandoned) {
                LOG.warnf(
                        "%s failed midway and was aborted: %s",
                        InvalidInputException.printable(http.request().path()), failure);
            }
            body.abort(http.request().connection());
            return abandoned ? Outcome.ABANDONED : Outcome.FAILED;
        }
    }
}
