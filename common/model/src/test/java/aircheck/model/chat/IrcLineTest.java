package aircheck.model.chat;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import aircheck.model.TimeRange;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IrcLineTest {
    private static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");

    /** The vectors that Wubloader's reading changes, and what it makes of them. */
    private static final Map<String, String> WUBLOADERS = Map.of(
            ":coolguy foo bar baz :  asdf quux ", "[bar, baz,   asdf quux] null",
            ":coolguy PRIVMSG bar :lol :) ", "[bar, lol :)] null",
            ":coolguy foo bar baz :  ", "[bar, baz, ] null",
            "@tag1=value\\1 COMMAND", "[] {tag1=value\\1}",
            "@tag1=value1\\ COMMAND", "[] {tag1=value1\\}");

    @Test
    void passesThePublicVectorsButForWubloadersDifferences() throws IOException {
        Path file = Path.of(System.getProperty("aircheck.root"), "../shared/data/irc/msg-split.json");
        assumeTrue(Files.exists(file), "the sample data is not here");
        JsonNode tests = new ObjectMapper().readTree(file.toFile()).get("tests");
        assertThat(tests).hasSize(35);
        for (JsonNode test : tests) {
            String input = test.get("input").asText();
            JsonNode atoms = test.get("atoms");
            IrcLine line = IrcLine.parse(input).orElseThrow();
            Map<String, String> tags = new TreeMap<>();
            atoms.path("tags").forEachEntry((name, value) -> tags.put(name, value.asText()));
            String expected =
                    atoms.path("params").valueStream().map(JsonNode::asText).toList() + " "
                            + (atoms.has("tags") ? tags : null);
            assertThat(line.params() + " " + (line.tags() == null ? null : new TreeMap<>(line.tags())))
                    .as(input)
                    .isEqualTo(WUBLOADERS.getOrDefault(input, expected));
            assertThat(line.command()).isEqualTo(atoms.get("verb").asText().toUpperCase(Locale.ROOT));
            assertThat(line.sender()
                            + (line.user() == null ? "" : "!" + line.user())
                            + (line.host() == null ? "" : "@" + line.host()))
                    .isEqualTo(atoms.path("source").asText("null"));
        }
    }

    @Test
    void anEntryHasTheBytesThatPythonWrites() {
        byte[] bytes =
                "@tmi-sent-ts=1767268800500;b=x\\sy\\q;a= :n!u@h privmsg #c :é/\"😂\t\u007f? \u00a0\r".getBytes(UTF_8);
        bytes[bytes.length - 5] = (byte) 0xFF;
        IrcLine line = IrcLine.parse(IrcLine.decode(bytes)).orElseThrow();
        Instant sent = line.sentAt().orElseThrow();
        assertThat(ChatEntry.of(line, "node", NOON.plusSeconds(1), new TimeRange(sent, sent)))
                .hasToString("""
                {"command":"PRIVMSG","host":"h","params":["#c","\\u00e9/\\"\\ud83d\\ude02\\t\\u007f\\udcff"],"receivers":{"node":1767268801.0},"sender":"n",\
                "tags":{"a":"","b":"x y\\\\q","tmi-sent-ts":"1767268800500"},"time":1767268800.5,"time_range":0,"user":"u"}""");
    }

    @ParameterizedTest
    @CsvSource({
        "1.7672688005E9, 1767268800.5",
        "2.0E-3, 0.002",
        "5.0E-5, 5e-05",
        "1.0E16, 1e+16",
        "2.0E23, 2e+23",
        "0.30000000000000004, 0.30000000000000004",
        "55, 55.0",
        "-1.5E-7, -1.5e-07"
    })
    void floatsAreSpelledAsPythonSpellsThem(double number, String spelled) {
        assertThat(PythonJson.spell(number)).isEqualTo(spelled);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "  ", "@a=b", ":prefix", "@a=b :prefix :trailing", "PING a\0b", "PING a\rb"})
    void whatIsNoMessageIsRefused(String text) {
        assertThat(IrcLine.parse(text)).isEmpty();
    }

    @Property(seed = "71")
    void anyBytesGiveNothingOrAnEntryThatReadsBackTheSame(@ForAll byte[] noise, @ForAll @IntRange(max = 30) int at) {
        byte[] sample = "@id=1;a=\\s :n!u@h PRIVMSG #c :hi".getBytes(UTF_8);
        byte[] bytes = ByteBuffer.allocate(sample.length + noise.length)
                .put(sample, 0, at)
                .put(noise)
                .put(sample, at, sample.length - at)
                .array();
        IrcLine.parse(IrcLine.decode(bytes)).ifPresent(line -> {
            ChatEntry entry = ChatEntry.of(line, "node", NOON, new TimeRange(NOON, NOON.plusMillis(at)));
            assertThat(ChatEntry.parse(entry.line(), 0, entry.line().length)).contains(entry);
            assertThat(entry.json().get("params").valueStream().map(JsonNode::asText))
                    .containsExactlyElementsOf(line.params());
        });
    }

    @Property(seed = "72", tries = 5000)
    void theQuickScanAcceptsOnlyWhatARespellingWouldLeaveAlone(@ForAll long seed) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder("""
                {"command":"A","extra":[1.5,-2,true,{"k":null}],"params":["\\u00e9\\n"],"receivers":{"a":1767268800.1234567,"b":0.25},"tags":{"id":"x"},"time":1767268800.5,"time_range":0}""".replace("-2,", random.nextBoolean() ? "" : "-2,"));
        for (int i = random.nextInt(3); i > 0; i--) {
            int at = random.nextInt(text.length());
            text.replace(
                    at,
                    at + random.nextInt(2),
                    List.of("", "0", "1", ".", "e", "E", "\\", "\"", " ", ",", "z", "/", "é", "{", "]")
                            .get(random.nextInt(15)));
        }
        byte[] bytes = text.toString().getBytes(UTF_8);
        if (ChatEntry.layout(bytes, 0, bytes.length) != null) {
            assertThat(PythonJson.respell(bytes, 0, bytes.length)).contains(text.toString());
        }
        ChatEntry.parse(bytes, 0, bytes.length)
                .ifPresent(entry ->
                        assertThat(ChatMerge.merge(List.of(entry, entry))).hasSize(1));
    }
}
