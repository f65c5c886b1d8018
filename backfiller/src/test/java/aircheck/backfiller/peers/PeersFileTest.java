package aircheck.backfiller.peers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.model.PeerSpec;
import aircheck.model.StreamId;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PeersFileTest {
    private static final String SAMPLE =
            "\uFEFF# The crew\r\nstage\thttp://stage.test:8080/  # upstairs\r\n\r\nHTTPS://relay.test/wub\r\nhttp://[::1]:9\r\n";

    @Test
    void readsNamesAddressesAndComments() {
        PeersFile.Content content = PeersFile.parse("peers", SAMPLE.getBytes(StandardCharsets.UTF_16LE));
        assertThat(content.problems()).isEmpty();
        assertThat(content.peers())
                .map(peer -> peer.name() + " " + peer.url())
                .containsExactly(
                        "stage http://stage.test:8080", "relay.test HTTPS://relay.test/wub", "1:9 http://[::1]:9");
    }

    @Test
    void aBadLineIsNamedAndTheOthersStay() {
        PeersFile.Content content = PeersFile.parse(
                "peers",
                "stage.test:8080\nhttp://a.test\nhttp://me:secret@b.test\nmy node http://c.test".getBytes(UTF_8));
        assertThat(content.peers()).hasSize(1);
        assertThat(content.problems())
                .map(problem -> problem.substring(0, 13))
                .containsExactly("peers line 1:", "peers line 3:", "peers line 4:");
        assertThat(content.problems().toString()).doesNotContain("secret");
    }

    @Test
    void aFileThatIsNotTextKeepsTheLastPeers(@TempDir Path folder) throws IOException {
        List<PeerSpec> last = PeerSpec.parseAll("peer", "http://a.test");
        assertThat(PeersFile.read(Files.write(folder.resolve("peers"), new byte[] {(byte) 0xE9}), last)
                        .peers())
                .isEqualTo(last);
    }

    @Property(seed = "101")
    void whateverSurvivesDamageIsAWebAddress(@ForAll @IntRange(max = 90) int at, @ForAll char replacement) {
        StringBuilder text = new StringBuilder(SAMPLE);
        text.setCharAt(at, replacement == 0 ? ' ' : replacement);
        assertThat(PeersFile.parse("peers", text.toString().getBytes(UTF_8)).peers())
                .isNotEmpty()
                .allMatch(peer -> peer.url().getScheme().matches("(?i)https?")
                        && peer.url().getHost() != null
                        && StreamId.isFileName(peer.name()));
    }
}
