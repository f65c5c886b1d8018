package aircheck.model;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads a yes or a no. */
public final class Flags {
    private Flags() {}

    /** Missing or empty is no. */
    public static boolean parse(String field, @Nullable String text) {
        String word = requireNonNullElse(text, "").strip();
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0", "" -> false;
            default -> throw new InvalidInputException(field, word, "must be true or false");
        };
    }
}
