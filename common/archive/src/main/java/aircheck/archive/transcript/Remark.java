package aircheck.archive.transcript;

import aircheck.model.chat.ChatEntry;
import aircheck.model.chat.ChatText;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;

/**
 * Something that viewers saw in chat: a message, or a notice such as a subscription.
 *
 * @param login in lower case
 * @param text in one line
 */
public record Remark(Instant time, String id, String login, String name, String text, Kind kind) {
    public enum Kind {
        MESSAGE,
        ACTION,
        NOTICE
    }

    public static boolean isOne(ChatEntry entry) {
        return entry.hasCommand("PRIVMSG") || entry.hasCommand("USERNOTICE");
    }

    public static Optional<Remark> of(ChatEntry entry) {
        if (!isOne(entry)) {
            return Optional.empty();
        }
        JsonNode json = entry.json();
        JsonNode tags = json.path("tags");
        boolean notice = json.path("command").asText().equals("USERNOTICE");
        ChatText written = ChatText.parse(json.path("params").path(1).asText(""));
        String login =
                notice ? tags.path("login").asText("") : json.path("sender").asText("");
        String name = oneLine(tags.path("display-name").asText(""));
        String text = notice
                ? (oneLine(tags.path("system-msg").asText("")) + " " + written.oneLine()).strip()
                : written.oneLine();
        boolean speaks = !notice || tags.path("system-msg").asText("").isBlank();
        return Optional.of(new Remark(
                entry.instant(),
                tags.path("id").asText(""),
                login.toLowerCase(Locale.ROOT),
                name.isEmpty() ? oneLine(login) : name,
                text,
                !speaks ? Kind.NOTICE : written.action() ? Kind.ACTION : Kind.MESSAGE));
    }

    /** As a line of a transcript. */
    public String line() {
        return switch (kind) {
            case MESSAGE -> name + ": " + text;
            case ACTION -> "* " + name + " " + text;
            case NOTICE -> text;
        };
    }

    private static String oneLine(String text) {
        return new ChatText(text, false).oneLine();
    }
}
