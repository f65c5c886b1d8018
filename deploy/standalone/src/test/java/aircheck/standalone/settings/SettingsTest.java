package aircheck.standalone.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import aircheck.model.InvalidInputException;
import aircheck.model.LocationSpec;
import aircheck.model.RequestHeaders;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    private static final String SAMPLE =
            "# The crew's node\nport = 9000\nchannels = a!\nchannels = b:url:http://host.test/a.m3u8#x\narchive = \"/mnt/vidéo #1\" # a comment\n";

    @TempDir
    Path folder;

    @Test
    void aFlagWinsOverAVariableAndAVariableOverTheFile() throws IOException {
        Files.writeString(folder.resolve("aircheck.conf"), "port = 1\nnode = file\nbind = ::1\n");
        Settings settings = Settings.resolve(
                Map.of(Setting.PORT, "3"),
                Map.of("AIRCHECK_PORT", "2", "AIRCHECK_NODE", "variable", "AIRCHECK_DATA", folder.toString()),
                null,
                "unused");
        assertThat(settings.variables())
                .containsEntry("AIRCHECK_PORT", "3")
                .containsEntry("AIRCHECK_NODE", "variable")
                .containsEntry("AIRCHECK_BIND", "::1")
                .containsEntry("AIRCHECK_ARCHIVE", folder.resolve("archive").toString());
    }

    @Test
    void aBadValueIsBlamedOnWhereItCameFrom() {
        assertThatThrownBy(() -> Settings.resolve(Map.of(Setting.PORT, "0"), Map.of(), null, "x"))
                .hasMessage("--port '0' must be a number from 1 to 65535");
        assertThatThrownBy(() -> Settings.resolve(Map.of(), Map.of("AIRCHECK_KAFKA", "host"), null, "x"))
                .hasMessageStartingWith("AIRCHECK_KAFKA 'host' must be HOST:PORT");
        assertThatThrownBy(() -> Settings.resolve(Map.of(), Map.of("AIRCHECK_TOKEN", "top secret"), null, "x"))
                .hasMessageStartingWith("AIRCHECK_TOKEN")
                .hasMessageNotContaining("secret");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            prot = 80         | conf line 2: 'prot' is not a setting
            port = eighty     | conf line 2: port 'eighty' must be a number
            node = b          | conf line 2: 'node' is set twice
            just some words   | conf line 2: must be written as NAME = VALUE
            """)
    void aBadLineIsNamed(String line, String message) {
        assertThatThrownBy(() -> ConfigFile.parse("conf", ("node = a\n" + line).getBytes(UTF_8)))
                .hasMessageStartingWith(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsAFileAsWindowsSavesIt(Charset charset) {
        assertThat(ConfigFile.parse(
                                "conf",
                                ("\uFEFF" + SAMPLE.replace("\n", " \r\n").replace("port", "AIRCHECK_PORT"))
                                        .getBytes(charset))
                        .settings())
                .isEqualTo(Map.of(
                        Setting.PORT,
                        "9000",
                        Setting.CHANNELS,
                        "a! b:url:http://host.test/a.m3u8#x",
                        Setting.ARCHIVE,
                        "/mnt/vidéo #1"));
    }

    @Test
    void doesNotGuessAtACodePage() {
        assertThatThrownBy(() -> ConfigFile.parse("conf", SAMPLE.getBytes(ISO_8859_1)))
                .hasMessageContaining("save it as UTF-8");
    }

    @Property(seed = "61")
    void aDamagedFileIsReadOrRefusedButNeverCrashes(@ForAll @IntRange(max = 110) int at, @ForAll byte replacement) {
        byte[] damaged = SAMPLE.getBytes(UTF_8);
        damaged[at] = replacement;
        assertThat(catchThrowable(() -> ConfigFile.parse("conf", damaged)))
                .satisfiesAnyOf(
                        none -> assertThat(none).isNull(),
                        refusal -> assertThat(refusal)
                                .isInstanceOf(InvalidInputException.class)
                                .hasMessageStartingWith("conf"));
    }

    @ParameterizedTest
    @EnumSource
    void everySettingIsInTheManual(Setting setting) {
        assertThat(Path.of(System.getProperty("aircheck.root"), "docs/configuration.md"))
                .content()
                .contains("| `" + setting.key() + "` |");
    }

    @Test
    void locationsAndKafkasPropertiesComeFromTheFileAndTheVariables() throws IOException {
        Files.writeString(folder.resolve("aircheck.conf"), """
         Location.my-vault.type = archive
         kafka-client.security.protocol = SSL
         kafka-client.sasl.jaas.config = a.Module required username="me" password="p;w";
         """);
        Settings settings = Settings.resolve(
                Map.of(), Map.of("AIRCHECK_KAFKA_CLIENT_SECURITY_PROTOCOL", "SASL_SSL"), null, folder.toString());

        assertThat(settings.locations()).extracting(LocationSpec::name).contains("my-vault");
        assertThat(settings.variables())
                .containsEntry("AIRCHECK_KAFKA_CLIENT_SECURITY_PROTOCOL", "SASL_SSL")
                .containsEntry(
                        "AIRCHECK_KAFKA_CLIENT_SASL_JAAS_CONFIG",
                        "a.Module required username=\"me\" password=\"p;w\";");
    }

    @ParameterizedTest
    @CsvSource({
        "SECURITY_PROTOKOL, is not one of",
        "BOOTSTRAP_SERVERS, is not one of",
        "SASL_JAAS_CONFIG, must be written as"
    })
    void aKafkaPropertyThatWouldNotWorkIsRefusedWithoutItsValue(String name, String reason) {
        assertThatThrownBy(
                        () -> Settings.resolve(Map.of(), Map.of("AIRCHECK_KAFKA_CLIENT_" + name, "hunter2"), null, "x"))
                .hasMessageContaining(reason)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void eachLineOfHeadersAddsOneAndABadOneIsNotRepeated() throws IOException {
        Path file = Files.writeString(
                folder.resolve("aircheck.conf"),
                "headers = a Referer: https://page.test/#x\nheaders = a Cookie: c=1; d=2\n");
        String variable =
                Settings.resolve(Map.of(), Map.of(), file, "x").variables().get("AIRCHECK_HEADERS");
        assertThat(RequestHeaders.parseAll(variable).get("a").values())
                .isEqualTo(Map.of("Referer", "https://page.test/#x", "Cookie", "c=1; d=2"));
        assertThatThrownBy(() -> ConfigFile.parse("conf", "headers = a X-Key hunter2".getBytes(UTF_8)))
                .hasMessageContaining("CHANNEL NAME: VALUE")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void theManualHasNoOtherSettings() throws IOException {
        String manual = Files.readString(Path.of(System.getProperty("aircheck.root"), "docs/configuration.md"));
        assertThat(Pattern.compile("(?m)^\\| `([a-z-]+)` \\|")
                        .matcher(manual)
                        .results()
                        .map(row -> row.group(1)))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.of(Setting.values()).map(Setting::key).toList());
    }
}
