package aircheck.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualIT {
    private static final Pattern LOCAL_LINK = Pattern.compile("]\\((?!https?:)([^)#]+)[^)]*\\)");

    @Test
    void everyLinkLeadsToAFileAndTheReadmeLinksEveryPage() throws IOException {
        Path readme = RunningNode.ROOT.resolve("README.md");
        try (Stream<Path> docs = Files.list(RunningNode.ROOT.resolve("docs"))) {
            List<Path> pages =
                    docs.filter(page -> page.toString().endsWith(".md")).toList();
            assertThat(links(readme)).containsAll(pages).allMatch(Files::exists);
            for (Path page : pages) {
                assertThat(links(page)).as(page.toString()).allMatch(Files::exists);
            }
        }
    }

    private static List<Path> links(Path page) throws IOException {
        return LOCAL_LINK
                .matcher(Files.readString(page))
                .results()
                .map(link -> page.resolveSibling(link.group(1)).normalize())
                .toList();
    }
}
