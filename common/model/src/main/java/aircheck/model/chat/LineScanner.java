package aircheck.model.chat;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Checks in one pass that a line is an entry spelled just as Python spells it, and finds its layout. */
final class LineScanner {
    private static final int DEEPEST = 32;
    private static final int FAILED = -1;

    /** The year 9999, after which an hour has no folder name. */
    private static final double LATEST = 253_402_300_000.0;

    private static final byte[] RECEIVERS = bytes("receivers");
    private static final byte[] TAGS = bytes("tags");
    private static final byte[] TIME = bytes("time");
    private static final byte[] RANGE = bytes("time_range");
    private static final byte[] ID = bytes("id");
    private static final byte[] SENT = bytes("tmi-sent-ts");

    private final byte[] line;
    private final int end;
    private final boolean respelled;
    private final int[] spans = new int[6];
    private boolean inTags;
    private boolean inReceivers;
    private boolean hasBookkeeping;
    private boolean hasId;
    private boolean hasSentTime;

    private LineScanner(byte[] line, int end, boolean respelled) {
        this.line = line;
        this.end = end;
        this.respelled = respelled;
    }

    /** @param respelled whether the spelling is known to be right, so that rare forms need not be doubted */
    static @Nullable Layout scan(byte[] line, int from, int to, boolean respelled) {
        LineScanner scanner = new LineScanner(line, to, respelled);
        return scanner.at(from) == '{' && scanner.object(from, 0) == to ? scanner.layout(from) : null;
    }

    private @Nullable Layout layout(int from) {
        if (spans[1] == 0
                || spans[3] == 0
                || spans[5] == 0
                || line[spans[0]] != '{'
                || !isDigit(line[spans[2]])
                || !isDigit(line[spans[4]])) {
            return null;
        }
        double time = number(spans[2], spans[3]);
        double range = number(spans[4], spans[5]);
        return time + range > LATEST
                ? null
                : new Layout(
                        time,
                        range,
                        hasId,
                        hasId || hasSentTime,
                        hasBookkeeping,
                        spans[0] - from,
                        spans[1] - from,
                        spans[2] - from,
                        spans[3] - from,
                        spans[4] - from,
                        spans[5] - from);
    }

    /** Each of these returns where its value ends. */
    private int value(int from, int depth) {
        return switch (depth > DEEPEST ? 0 : at(from)) {
            case '"' -> text(from);
            case '{' -> object(from, depth);
            case '[' -> array(from, depth);
            case 'n' -> word(from, "null");
            case 't' -> word(from, "true");
            case 'f' -> word(from, "false");
            default -> depth > DEEPEST ? FAILED : numeral(from);
        };
    }

    private int object(int from, int depth) {
        if (at(from + 1) == '}') {
            return from + 2;
        }
        int previousKey = FAILED;
        int previousKeyEnd = FAILED;
        int at = from;
        do {
            int key = at + 2;
            int colon = at(at + 1) == '"' ? text(at + 1) : FAILED;
            if (at(colon) != ':' || !(respelled || isInOrder(previousKey, previousKeyEnd, key, colon - 1))) {
                return FAILED;
            }
            if (depth == 0) {
                inTags = is(TAGS, key, colon);
                inReceivers = is(RECEIVERS, key, colon);
            }
            at = value(colon + 1, depth + 1);
            note(depth, key, colon, at);
            previousKey = key;
            previousKeyEnd = colon - 1;
        } while (at(at) == ',');
        return at(at) == '}' ? at + 1 : FAILED;
    }

    private void note(int depth, int key, int colon, int valueEnd) {
        if (depth == 0) {
            int span = is(RECEIVERS, key, colon) ? 0 : is(TIME, key, colon) ? 2 : is(RANGE, key, colon) ? 4 : FAILED;
            if (span != FAILED) {
                spans[span] = colon + 1;
                spans[span + 1] = valueEnd;
            }
        } else if (depth == 1 && inReceivers) {
            hasBookkeeping |= line[key] == '~' && Sighting.isBookkeeping(new String(line, key, colon - key, US_ASCII));
        } else if (depth == 1 && inTags && valueEnd - colon > ":\"\"".length()) {
            hasId |= is(ID, key, colon);
            hasSentTime |= is(SENT, key, colon);
        }
    }

    /** Where an escape decides the order, the bytes do not tell it. */
    private boolean isInOrder(int previous, int previousEnd, int key, int keyEnd) {
        if (previous == FAILED) {
            return true;
        }
        for (int i = 0; key + i < keyEnd; i++) {
            if (previous + i == previousEnd || line[previous + i] != line[key + i] || line[key + i] == '\\') {
                return previous + i == previousEnd
                        || (line[previous + i] < line[key + i] && line[previous + i] != '\\' && line[key + i] != '\\');
            }
        }
        return false;
    }

    private int array(int from, int depth) {
        if (at(from + 1) == ']') {
            return from + 2;
        }
        int at = from;
        do {
            at = value(at + 1, depth + 1);
        } while (at(at) == ',');
        return at(at) == ']' ? at + 1 : FAILED;
    }

    private int text(int from) {
        for (int at = from + 1; at < end; at++) {
            byte c = line[at];
            if (c == '"') {
                return at + 1;
            }
            if (c == '\\') {
                at++;
                if (at(at) == 'u' ? !isNeededEscape(at + 1) : "\"\\bfnrt".indexOf(at(at)) < 0) {
                    return FAILED;
                }
            } else if (c < ' ' || c > '~') {
                return FAILED;
            }
        }
        return FAILED;
    }

    private boolean isNeededEscape(int from) {
        int code = 0;
        for (int at = from; at < from + 4; at++) {
            int digit = "0123456789abcdef".indexOf(at(at));
            if (digit < 0) {
                return false;
            }
            code = code * 16 + digit;
        }
        return code > '~' || (code < ' ' && "\b\f\n\r\t".indexOf(code) < 0);
    }

    /** A decimal of up to 15 digits with no zero to spare is always its float's shortest spelling. */
    private int numeral(int from) {
        int at = from;
        int point = FAILED;
        boolean plain = true;
        for (; isDigit(at(at)) || ".e+-".indexOf(at(at)) >= 0; at++) {
            plain &= isDigit(line[at]) || (line[at] == '.' && point == FAILED);
            point = line[at] == '.' ? at : point;
        }
        if (at == from || respelled) {
            return at == from ? FAILED : at;
        }
        int wholeDigits = (point == FAILED ? at : point) - from;
        if (!plain || wholeDigits == 0 || point == at - 1 || (wholeDigits > 1 && line[from] == '0')) {
            return FAILED;
        }
        boolean sure =
                point == FAILED || (at - from <= 16 && line[from] != '0' && (line[at - 1] != '0' || point == at - 2));
        return sure || isShortest(new String(line, from, at - from, US_ASCII)) ? at : FAILED;
    }

    private static boolean isShortest(String decimal) {
        double value = PythonJson.number(decimal);
        return Double.isFinite(value) && PythonJson.spell(value).equals(decimal);
    }

    private int word(int from, String word) {
        for (int i = 0; i < word.length(); i++) {
            if (at(from + i) != word.charAt(i)) {
                return FAILED;
            }
        }
        return from + word.length();
    }

    private double number(int from, int to) {
        return PythonJson.number(new String(line, from, to - from, US_ASCII));
    }

    private boolean is(byte[] name, int key, int colon) {
        return colon - 1 - key == name.length && Arrays.equals(line, key, colon - 1, name, 0, name.length);
    }

    /** 0 past the end, and after a failure. */
    private int at(int index) {
        return index >= 0 && index < end ? line[index] : 0;
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    private static byte[] bytes(String text) {
        return text.getBytes(US_ASCII);
    }
}
