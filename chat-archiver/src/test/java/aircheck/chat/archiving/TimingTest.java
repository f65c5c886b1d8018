package aircheck.chat.archiving;

import static org.assertj.core.api.Assertions.assertThat;

import aircheck.model.chat.IrcLine;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimingTest {
    private final Timing timing = new Timing("node");

    @Test
    void withNoEstimateTheLocalClockGivesAWideRange() {
        assertThat(hear(1000, ":tmi NOTICE #c :hi")).containsExactly("990.0+15");
        assertThat(hear(1000, ":a JOIN #c")).containsExactly("945.000001+60");
    }

    @Test
    void laterMessagesAreEstimatedFromTheLastExactTimeAndNotPutBeforeIt() {
        assertThat(hear(1000, "@tmi-sent-ts=500250 :a PRIVMSG #c :hi")).containsExactly("500.25+0");
        assertThat(hear(1002, ":tmi NOTICE #c :hi")).containsExactly("500.25+7");
        assertThat(hear(1020, ":tmi NOTICE #c :hi")).containsExactly("515.25+10");
        assertThat(hear(1021, ":a PART #c")).containsExactly("471.25+55");
    }

    @Test
    void anExactTimeShortensTheOpenRangesBeforeItOnce() {
        hear(1000, "@tmi-sent-ts=500000 :a PRIVMSG #c :hi");
        hear(1020, ":a JOIN #c");
        assertThat(hear(1021, "@tmi-sent-ts=521500 :a PRIVMSG #c :hi")).containsExactly("470.0+51.5", "521.5+0");
        assertThat(hear(1022, "@tmi-sent-ts=521000 :a PRIVMSG #c :hi")).containsExactly("521.0+0");
    }

    @Test
    void aRangeIsNeverShortenedToNothing() {
        hear(1000, "@tmi-sent-ts=500000 :a PRIVMSG #c :hi");
        hear(1001, "@id=1 :tmi USERSTATE #c");
        assertThat(hear(1002, "@tmi-sent-ts=500000 :a PRIVMSG #c :hi")).containsExactly("500.0+0.001", "500.0+0");
    }

    @ParameterizedTest
    @ValueSource(longs = {440_000, 9_000_000})
    void oneLateOrFutureMessageDoesNotMoveTheEstimateButSeveralDo(long odd) {
        hear(1000, "@tmi-sent-ts=500000 :a PRIVMSG #c :hi");
        hear(1019, "@tmi-sent-ts=" + odd + " :a PRIVMSG #c :hi");
        assertThat(hear(1020, ":tmi NOTICE #c :hi")).containsExactly("515.0+10");
        IntStream.range(1021, 1025).forEach(second -> hear(second, "@tmi-sent-ts=" + odd + " :a PRIVMSG #c :hi"));
        assertThat(hear(1034, ":tmi NOTICE #c :hi")).containsExactly((odd / 1000 + 5) + ".0+10");
    }

    @Test
    void onlyWubloadersCommandsAreRecorded() {
        assertThat(hear(1000, ":tmi 353 me = #c :a b")).isEmpty();
    }

    private List<String> hear(int second, String line) {
        return timing.hear(IrcLine.parse(line).orElseThrow(), Instant.ofEpochSecond(second)).stream()
                .map(entry -> entry.toString().replaceAll(".*\"time\":(.*),\"time_range\":(.*?),.*", "$1+$2"))
                .toList();
    }
}
