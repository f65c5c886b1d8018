package aircheck.chat.message;

import aircheck.model.chat.ChatText;
import aircheck.model.chat.IrcLine;
import java.util.List;

/**
 * What someone wrote.
 *
 * @param action whether it was written with {@code /me}
 */
public record Text(String text, boolean action, List<Emote> emotes) {
    static Text of(IrcLine line) {
        ChatText written = ChatText.parse(line.param(1));
        return new Text(written.text(), written.action(), Emote.parse(line.tag("emotes"), written.text()));
    }
}
