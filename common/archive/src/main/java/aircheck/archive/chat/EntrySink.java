package aircheck.archive.chat;

import aircheck.model.chat.ChatEntry;
import java.io.IOException;

/** Takes entries in the order of a file. */
@FunctionalInterface
public interface EntrySink {
    /** Returns whether more are wanted. */
    boolean accept(ChatEntry entry) throws IOException;
}
