package aircheck.chat.message;

import java.util.OptionalLong;
import java.util.regex.Pattern;

final class Numbers {
    private static final Pattern WHOLE = Pattern.compile("-?\\d{1,15}");

    private Numbers() {}

    static OptionalLong parse(String text) {
        return WHOLE.matcher(text).matches() ? OptionalLong.of(Long.parseLong(text)) : OptionalLong.empty();
    }
}
