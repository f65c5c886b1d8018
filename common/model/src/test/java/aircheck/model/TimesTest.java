package aircheck.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2026-01-01T12:00:00.25Z              | 2026-01-01T12:00:00.250Z
            2026-01-01T12:00:00                  | 2026-01-01T12:00:00Z
            2026-01-01 12:00:00                  | 2026-01-01T12:00:00Z
            2026-01-01t12:00:00z                 | 2026-01-01T12:00:00Z
            2026-01-01T12:00                     | 2026-01-01T12:00:00Z
            2026-01-01                           | 2026-01-01T00:00:00Z
            2026-01-01T14:00:00+02:00            | 2026-01-01T12:00:00Z
            2026-01-01T14:00:00 02:00            | 2026-01-01T12:00:00Z
            2026-01-01 17:30:00.5 0530           | 2026-01-01T12:00:00.500Z
            2026-01-01 14:00:00 +02              | 2026-01-01T12:00:00Z
            2026-01-01T08:30:00,5-0330           | 2026-01-01T12:00:00.500Z
            20260101T120000Z                     | 2026-01-01T12:00:00Z
            2026-01-01T12:00:00.1234567891234Z   | 2026-01-01T12:00:00.123456789Z
            """)
    void readsEverySpelling(String text, Instant expected) {
        assertThat(Times.parse("start", text)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "yesterday",
                "2026-02-30T00:00:00",
                "2026-01-01T25:00",
                "12026-01-01",
                "2026-01-01T12:00+19",
                "",
                "1767268800"
            })
    void namesTheFieldOfABadTime(String text) {
        assertThatThrownBy(() -> Times.parse("start", text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("start ");
    }

    @Property(seed = "1")
    void readsWhatJavaWritesAtAnyOffset(
            @ForAll @LongRange(max = 4_000_000_000L) long second,
            @ForAll @IntRange(max = 999_999) int micros,
            @ForAll @IntRange(min = -48, max = 56) int quarters) {
        Instant moment = Instant.ofEpochSecond(second, micros * 1000L);
        String text = DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                moment.atOffset(ZoneOffset.ofTotalSeconds(quarters * 900)));
        assertThat(Times.tryParse(text)).contains(moment);
        assertThat(Times.tryParse(text.replace('+', ' ').replace('T', ' '))).contains(moment);
        assertThat(Times.tryParse(Times.format(moment))).contains(moment);
    }

    @Property(seed = "2")
    void damagedTimesAreReadOrRefusedButNeverCrash(@ForAll @IntRange(max = 28) int at, @ForAll char replacement) {
        StringBuilder text = new StringBuilder("2026-01-01T12:00:00.250+02:00");
        text.setCharAt(at, replacement);
        assertThatCode(() -> Times.tryParse(text.toString())).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource({"2, 2.0", "2.000, 2.0", "1.999, 1.999", "10, 10.0", "0.235, 0.235", "4.00008, 4.00008"})
    void writesSecondsAsPythonDoes(String read, String written) {
        assertThat(Times.formatSeconds(Times.tryParseSeconds(read).orElseThrow()))
                .isEqualTo(written);
    }

    @Test
    void refusesBackwardAndEndlessRanges() {
        assertThatThrownBy(() -> TimeRange.parse("2026-01-02", "2026-01-01")).hasMessageContaining("must be after");
        assertThatThrownBy(() -> TimeRange.parse("0001-01-01", "9999-01-01")).hasMessageContaining("over 31 days");
        assertThatThrownBy(() -> TimeRange.parsePair("range", "2026-01-01")).hasMessageStartingWith("range ");
    }
}
