package aircheck.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AmountsTest {
    @ParameterizedTest
    @CsvSource({"0, 0", "500MB, 500000000", "1.5GiB, 1610612736", "2 kb, 2000", "10MB/s, 10000000", "3T, 3000000000000"
    })
    void readsSizes(String text, long bytes) {
        assertThat(Amounts.bytes("size", text)).isEqualTo(bytes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"10Mb", "10Mb/s", "-1", "1,5GB", "lots", "5%"})
    void refusesBitsAndGuesses(String text) {
        assertThatThrownBy(() -> Amounts.bytes("size", text)).hasMessageStartingWith("size ");
    }

    @Test
    void aMomentIsATimeOrAnAge() {
        Instant now = Instant.parse("2026-01-03T00:00:00Z");
        assertThat(Stream.of("48h", "2d", "2026-01-01").map(text -> Amounts.moment("since", text, now)))
                .containsOnly(Instant.parse("2026-01-01T00:00:00Z"));
        assertThatThrownBy(() -> Amounts.age("keep-for", "30")).hasMessageContaining("such as 90m, 48h or 30d");
    }
}
