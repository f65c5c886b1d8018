package aircheck.model.chat;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import aircheck.model.TimeRange;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One message as the archive keeps it: a line of JSON, held as its bytes. Its times are Python's floats,
 * because two nodes must agree on every byte.
 */
public final class ChatEntry {
    /** The order of a batch's lines. */
    public static final Comparator<ChatEntry> FILE_ORDER = Comparator.comparingDouble(ChatEntry::time)
            .thenComparingDouble(entry -> entry.layout.range())
            .thenComparing((one, other) -> Arrays.compare(one.line, other.line));

    /** Equal for entries that differ only in their time, their range and their receivers. */
    public static final Comparator<ChatEntry> CONTENT_ORDER = ChatEntry::compareContent;

    private final byte[] line;
    private final Layout layout;

    /** For a line that has been read before. */
    public ChatEntry(byte[] line, Layout layout) {
        this.line = line;
        this.layout = layout;
    }

    /** What one receiver heard, which happened within {@code happened}, ends included. */
    public static ChatEntry of(IrcLine message, String receiver, Instant received, TimeRange happened) {
        Map<String, @Nullable Object> fields = new HashMap<>();
        fields.put("command", message.command());
        fields.put("params", message.params());
        fields.put("sender", message.sender());
        fields.put("user", message.user());
        fields.put("host", message.host());
        fields.put("tags", message.tags());
        fields.put("receivers", Map.of(receiver, seconds(received)));
        fields.put("time", seconds(happened.start()));
        long micros = ChronoUnit.MICROS.between(happened.start(), happened.end());
        fields.put(
                "time_range",
                micros % 1_000_000 == 0 ? (Object) (micros / 1_000_000) : (Object) ((double) micros / 1e6));
        StringBuilder json = new StringBuilder(1024);
        PythonJson.write(json, fields);
        return respelled(json.toString())
                .orElseThrow(() -> new IllegalArgumentException("no entry can be dated " + happened));
    }

    /** The layout of a line that is spelled just as Python spells it; otherwise null. */
    public static @Nullable Layout layout(byte[] bytes, int from, int to) {
        return LineScanner.scan(bytes, from, to, false);
    }

    /** Reads a line in any spelling. Empty if it is not an entry. */
    public static Optional<ChatEntry> parse(byte[] bytes, int from, int to) {
        Layout layout = layout(bytes, from, to);
        return layout != null
                ? Optional.of(new ChatEntry(Arrays.copyOfRange(bytes, from, to), layout))
                : PythonJson.respell(bytes, from, to).flatMap(ChatEntry::respelled);
    }

    public static double seconds(Instant moment) {
        return (double) (moment.getEpochSecond() * 1_000_000 + moment.getLong(ChronoField.MICRO_OF_SECOND)) / 1e6;
    }

    private static Optional<ChatEntry> respelled(String json) {
        byte[] line = json.getBytes(US_ASCII);
        return Optional.ofNullable(LineScanner.scan(line, 0, line.length, true))
                .map(layout -> new ChatEntry(line, layout));
    }

    /** Without its line break. Not to be changed. */
    public byte[] line() {
        return line;
    }

    public Layout layout() {
        return layout;
    }

    public double time() {
        return layout.time();
    }

    public Instant instant() {
        return Instant.EPOCH.plus(Math.round(time() * 1e6), ChronoUnit.MICROS);
    }

    public JsonNode json() {
        return PythonJson.read(line);
    }

    /** Quicker than reading the JSON, to pass over most entries. */
    public boolean hasCommand(String command) {
        String field = "\"command\":\"" + command + '"';
        return new String(line, 0, layout.receiversFrom(), ISO_8859_1).contains(field);
    }

    /** The same entry with only real receivers, for readers who do not merge. */
    public ChatEntry withoutBookkeeping() {
        if (!layout.hasBookkeeping()) {
            return this;
        }
        SortedMap<String, String> receivers = receivers();
        receivers.keySet().removeIf(Sighting::isBookkeeping);
        return with(receivers, timeText(), rangeText());
    }

    /** Its content and its receivers: the same again only when one receiver corrects the range that it gave. */
    public String identity() {
        return text(0, layout.timeFrom());
    }

    String timeText() {
        return text(layout.timeFrom(), layout.timeTo());
    }

    String rangeText() {
        return text(layout.rangeFrom(), layout.rangeTo());
    }

    boolean hasReceivers() {
        return layout.receiversTo() - layout.receiversFrom() > "{}".length();
    }

    /** Names and values as they are spelled in the line. */
    SortedMap<String, String> receivers() {
        SortedMap<String, String> receivers = new TreeMap<>(PythonJson::compareEscapedKeys);
        int from = layout.receiversFrom() + 1;
        int colon = 0;
        int depth = 0;
        boolean quoted = false;
        for (int at = from; hasReceivers() && at < layout.receiversTo(); at++) {
            byte c = line[at];
            if (c == '\\') {
                at++;
            } else if (quoted || c == '"') {
                quoted ^= c == '"';
            } else if (depth == 0 && c == ':') {
                colon = at;
            } else if (depth == 0 && (c == ',' || c == '}')) {
                receivers.put(text(from + 1, colon - 1), text(colon + 1, at));
                from = at + 1;
            } else {
                depth += c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
            }
        }
        return receivers;
    }

    /** The same content with other receivers and times, each given as it is to be spelled. */
    ChatEntry with(SortedMap<String, String> receivers, String time, String range) {
        StringJoiner names = new StringJoiner(",", "{", "}");
        receivers.forEach((name, value) -> names.add('"' + name + "\":" + value));
        String head = text(0, layout.receiversFrom()) + names;
        String middle = text(layout.receiversTo(), layout.timeFrom());
        String gap = text(layout.timeTo(), layout.rangeFrom());
        int timeFrom = head.length() + middle.length();
        int rangeFrom = timeFrom + time.length() + gap.length();
        byte[] joined = (head + middle + time + gap + range + text(layout.rangeTo(), line.length)).getBytes(ISO_8859_1);
        return new ChatEntry(
                joined,
                new Layout(
                        PythonJson.number(time),
                        PythonJson.number(range),
                        layout.hasId(),
                        layout.stamped(),
                        receivers.keySet().stream().anyMatch(Sighting::isBookkeeping),
                        layout.receiversFrom(),
                        head.length(),
                        timeFrom,
                        timeFrom + time.length(),
                        rangeFrom,
                        rangeFrom + range.length()));
    }

    /** An entry that names no receiver is never folded into one that does, so it has content of its own. */
    private static int compareContent(ChatEntry one, ChatEntry other) {
        Layout a = one.layout;
        Layout b = other.layout;
        int order = Arrays.compare(one.line, 0, a.receiversFrom(), other.line, 0, b.receiversFrom());
        order = order != 0
                ? order
                : Arrays.compare(one.line, a.receiversTo(), a.timeFrom(), other.line, b.receiversTo(), b.timeFrom());
        order = order != 0
                ? order
                : Arrays.compare(one.line, a.timeTo(), a.rangeFrom(), other.line, b.timeTo(), b.rangeFrom());
        order = order != 0
                ? order
                : Arrays.compare(one.line, a.rangeTo(), one.line.length, other.line, b.rangeTo(), other.line.length);
        return order != 0 ? order : Boolean.compare(one.hasReceivers(), other.hasReceivers());
    }

    private String text(int from, int to) {
        return new String(line, from, to - from, ISO_8859_1);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ChatEntry entry && Arrays.equals(line, entry.line);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(line);
    }

    @Override
    public String toString() {
        return text(0, line.length);
    }
}
