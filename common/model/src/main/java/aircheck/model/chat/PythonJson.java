package aircheck.model.chat;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes JSON with the bytes of Python's {@code json.dumps(value, separators=(",", ":"), sort_keys=True)}. */
final class PythonJson {
    /** Apart, since loading it takes longer than many a merge that never needs it. */
    private static final class Jackson {
        static final ObjectMapper READER = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    }

    /** Python sorts by code point, and Java by UTF-16 unit. */
    private static final Comparator<String> KEY_ORDER = (one, other) -> {
        for (int i = 0; i < Math.min(one.length(), other.length()); i++) {
            if (one.charAt(i) != other.charAt(i)) {
                return one.codePointAt(i) - other.codePointAt(i);
            }
        }
        return one.length() - other.length();
    };

    private PythonJson() {}

    /** Any JSON, spelled Python's way. */
    static Optional<String> respell(byte[] json, int from, int to) {
        try {
            StringBuilder out = new StringBuilder();
            // As text, because Jackson's reader of bytes refuses the lone surrogates that stand for bad UTF-8.
            String text = UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(json, from, to - from))
                    .toString();
            write(out, Jackson.READER.readValue(text.replaceFirst("^\uFEFF", ""), Object.class));
            return Optional.of(out.toString());
        } catch (IOException | NumberFormatException notJson) {
            return Optional.empty();
        }
    }

    static JsonNode read(byte[] json) {
        try {
            return Jackson.READER.readTree(new String(json, US_ASCII));
        } catch (IOException impossible) {
            throw new UncheckedIOException("an entry is valid JSON", impossible);
        }
    }

    /** Takes maps with text keys, lists, text, numbers, booleans and null. */
    static void write(StringBuilder out, @Nullable Object value) {
        if (value instanceof String text) {
            writeText(out, text);
        } else if (value instanceof Double number) {
            out.append(spell(number));
        } else if (value instanceof List<?> list) {
            out.append('[');
            for (int i = 0; i < list.size(); i++) {
                write(out.append(i == 0 ? "" : ","), list.get(i));
            }
            out.append(']');
        } else if (value instanceof Map<?, ?> map) {
            String separator = "";
            out.append('{');
            for (String key : map.keySet().stream()
                    .map(String.class::cast)
                    .sorted(KEY_ORDER)
                    .toList()) {
                writeText(out.append(separator), key);
                write(out.append(':'), map.get(key));
                separator = ",";
            }
            out.append('}');
        } else {
            out.append(value);
        }
    }

    /** Java's own parser is many times slower for the 17 digits of a time. */
    static double number(String text) {
        return NumberInput.parseDouble(text, true);
    }

    /** Python's {@code repr}: the fewest digits that read back the same. Java 17's own are not always the fewest. */
    static String spell(double number) {
        if (number == 0) {
            return Double.toString(number);
        }
        String shortest = NumberOutput.toString(number, true);
        if (number > 0 && shortest.endsWith("E9") && shortest.length() > "1.234567890E9".length()) {
            // A time of our own century, of which a batch has thousands.
            return shortest.charAt(0) + shortest.substring(2, 11) + '.' + shortest.substring(11, shortest.length() - 2);
        }
        BigDecimal digits = new BigDecimal(shortest).stripTrailingZeros();
        int exponent = digits.precision() - digits.scale() - 1;
        if (exponent >= -4 && exponent < 16) {
            return digits.setScale(Math.max(1, digits.scale()), RoundingMode.UNNECESSARY)
                    .toPlainString();
        }
        return digits.movePointLeft(exponent).stripTrailingZeros().toPlainString()
                + String.format(Locale.ROOT, "e%+03d", exponent);
    }

    /** Orders keys that are already escaped as their plain text would be. */
    static int compareEscapedKeys(String one, String other) {
        if (one.indexOf('\\') < 0 && other.indexOf('\\') < 0) {
            return one.compareTo(other);
        }
        return KEY_ORDER.compare(
                read(('"' + one + '"').getBytes(US_ASCII)).asText(),
                read(('"' + other + '"').getBytes(US_ASCII)).asText());
    }

    private static void writeText(StringBuilder out, String text) {
        out.append('"');
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= ' ' && c <= '~' && c != '"' && c != '\\') {
                out.append(c);
            } else {
                int escape = "\"\\\b\f\n\r\t".indexOf(c);
                out.append('\\')
                        .append(
                                escape < 0
                                        ? "u" + HexFormat.of().toHexDigits(c)
                                        : "\"\\bfnrt".substring(escape, escape + 1));
            }
        }
        out.append('"');
    }
}
