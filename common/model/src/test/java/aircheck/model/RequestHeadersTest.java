package aircheck.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequestHeadersTest {
    @Test
    void eachLineGivesOneChannelOneHeader() {
        Map<String, RequestHeaders> read =
                RequestHeaders.parseAll("a Referer: https://page.test/\n\n b! X_Key:hunter2 \r\na Cookie: c=1; d=2");
        assertThat(read.get("a").values()).isEqualTo(Map.of("Referer", "https://page.test/", "Cookie", "c=1; d=2"));
        assertThat(read.get("b").values()).isEqualTo(Map.of("X_Key", "hunter2"));
        assertThat(read.toString()).doesNotContain("hunter2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            X-Key: hunter2                   | must be written as CHANNEL NAME: VALUE
            a X-Key hunter2                  | must be written as CHANNEL NAME: VALUE
            a X-Key hunter2:x                | has a name that is not valid
            a Host: hunter2                  | headers 'Host' is set by the downloader itself
            a X-Key: hunter2é                | headers 'X-Key' needs a value
            a X-Key: hunter2;a x-key: hunter2 | headers 'x-key' is given twice
            """)
    void aBadLineIsRefusedWithoutItsValue(String lines, String reason) {
        assertThatThrownBy(() -> RequestHeaders.parseAll(lines.replace(';', '\n')))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(reason)
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"", "a\r\nX-Other: b", "a\0"})
    void aValueMustBeOneLineOfText(String value) {
        assertThatThrownBy(() -> new RequestHeaders(Collections.singletonMap("X-Key", value)))
                .hasMessageStartingWith("headers 'X-Key' needs a value");
    }
}
