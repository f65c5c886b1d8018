package aircheck.simulator.twitch;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;

/** What can go wrong with one request for a segment. */
public enum Fault {
    /** The connection closes halfway through. */
    CUT_OFF,
    /** Nothing more comes after the first half. */
    STALL,
    /** The body never ends. */
    ENDLESS,
    EMPTY,
    NOT_FOUND,
    SERVER_ERROR;

    void inflict(HttpExchange exchange, byte[] content) throws IOException {
        switch (this) {
            case CUT_OFF -> sendHalf(exchange, content);
            case STALL -> {
                sendHalf(exchange, content);
                while (!Thread.currentThread().isInterrupted()) {
                    LockSupport.park();
                }
            }
            case ENDLESS -> LoopbackServer.replyEndlessly(exchange, content);
            case EMPTY -> LoopbackServer.reply(exchange, 200, "");
            case NOT_FOUND -> LoopbackServer.reply(exchange, 404, "not here yet");
            case SERVER_ERROR -> LoopbackServer.reply(exchange, 503, "try again");
        }
    }

    private static void sendHalf(HttpExchange exchange, byte[] content) throws IOException {
        exchange.sendResponseHeaders(200, content.length);
        exchange.getResponseBody().write(content, 0, content.length / 2);
        exchange.getResponseBody().flush();
    }
}
