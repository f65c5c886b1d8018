package aircheck.model.chat;

/**
 * What someone wrote, without the markers of {@code /me}.
 *
 * @param action whether it was written with {@code /me}
 */
public record ChatText(String text, boolean action) {
    private static final String ACTION = "\u0001ACTION ";

    public static ChatText parse(String parameter) {
        if (!parameter.startsWith(ACTION)) {
            return new ChatText(parameter, false);
        }
        String rest = parameter.substring(ACTION.length());
        return new ChatText(rest.endsWith("\u0001") ? rest.substring(0, rest.length() - 1) : rest, true);
    }

    /** The text in one line, with nothing in it that a protocol or a file format would act on. */
    public String oneLine() {
        return text.replaceAll("[\\p{Cc}\\p{Cs}\\u2028\\u2029]+", " ").strip();
    }

    /** As the last parameter of a PRIVMSG. */
    public String parameter() {
        return action ? ACTION + oneLine() + "\u0001" : oneLine();
    }
}
