package aircheck.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelSpecTest {
    @Test
    void readsEachForm() {
        assertThat(ChannelSpec.parseAll(
                        " DesertBus!\ncam:url:http://127.0.0.1:1/a.m3u8?b=c,d yt!:youtube:https://example.test/live"))
                .containsExactly(
                        new ChannelSpec("desertbus", true, ChannelSpec.Kind.TWITCH, null),
                        new ChannelSpec(
                                "cam", false, ChannelSpec.Kind.URL, URI.create("http://127.0.0.1:1/a.m3u8?b=c,d")),
                        new ChannelSpec("yt", true, ChannelSpec.Kind.YOUTUBE, URI.create("https://example.test/live")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "../up",
                ".hidden",
                "emotes",
                "a:url:file:///etc/passwd",
                "a:rtmp:x",
                "a:url:",
                "https://example.test/a",
                "a A",
                "!"
            })
    void refusesWhatItCannotRecord(String text) {
        assertThatThrownBy(() -> ChannelSpec.parseAll(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("channel ");
    }

    @Test
    void keepsTheUrlOutOfMessages() {
        assertThat(ChannelSpec.parse("a:url:http://example.test/?key=secret").toString())
                .doesNotContain("secret");
        assertThatThrownBy(() -> ChannelSpec.parse("a:url:http://example.test/?key=secret|"))
                .hasMessageNotContaining("secret");
    }

    @Property(seed = "5")
    void whateverItAcceptsIsASafeNameAndReadsBack(@ForAll @IntRange(max = 27) int at, @ForAll char replacement) {
        StringBuilder text = new StringBuilder("cam!:url:http://a.test/b.m3u8");
        text.setCharAt(at, replacement);
        try {
            ChannelSpec spec = ChannelSpec.parse(text.toString());
            assertThat(StreamId.isFileName(spec.name())).isTrue();
            assertThat(ChannelSpec.parse(spec.text())).isEqualTo(spec);
        } catch (InvalidInputException refused) {
            assertThat(refused.field()).isEqualTo("channel");
        }
    }
}
