package aircheck.chat.client;

import aircheck.chat.message.Message;
import aircheck.model.chat.IrcLine;

/** Hears what the client does. Calls for one connection come from one thread, in order. */
public interface ChatListener {
    /** Hears one channel on one connection. */
    @FunctionalInterface
    interface Ear {
        void hear(IrcLine line, Message message);
    }

    /** A connection has joined a channel and heard its greeting, which ends with the first ROOMSTATE. */
    Ear joined(String receiver, String channel);

    /** A line that was too long, or no message. */
    void odd();
}
