package aircheck.chat.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LineSplitterTest {
    @Property(seed = "92", tries = 200)
    void howTheBytesArriveChangesNothing(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> lines = IntStream.range(0, 12)
                .mapToObj(i -> "é".repeat(1 + random.nextInt(random.nextInt(4) == 0 ? 30_000 : 30)))
                .toList();
        byte[] bytes = (String.join("\n", lines) + "\n").getBytes(UTF_8);
        List<String> read = new ArrayList<>();
        LineSplitter splitter = new LineSplitter(line -> read.add(new String(line, UTF_8)), () -> read.add("too long"));
        int at = 0;
        while (at < bytes.length) {
            byte[] piece = Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + 1 + random.nextInt(5000)));
            splitter.feed(piece, piece.length);
            at += piece.length;
        }
        assertThat(read)
                .isEqualTo(lines.stream()
                        .map(line -> 2 * line.length() > LineSplitter.LONGEST_LINE ? "too long" : line)
                        .toList());
    }
}
