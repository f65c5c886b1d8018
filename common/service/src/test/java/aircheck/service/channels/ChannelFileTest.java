package aircheck.service.channels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import aircheck.model.ChannelSpec;
import aircheck.model.RequestHeaders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChannelFileTest {
    private Path file;

    @BeforeEach
    void choose(@TempDir Path folder) {
        file = folder.resolve("channels.json");
    }

    @Test
    void aFileFromBeforeHeadersLoads() throws IOException {
        Files.writeString(file, """
                {"version": 1, "added": [{"channel": "a!", "qualities": ["source"]}], "removed": ["b"]}""");
        assertThat(new ChannelFile(file).read()).isEqualTo(changes(RequestHeaders.NONE));
    }

    @Test
    void headersAreKeptForTheOwnerAlone() throws IOException {
        ChannelFile.Changes changes = changes(new RequestHeaders(Map.of("X-Key", "hunter2")));
        Files.setPosixFilePermissions(Files.createFile(file), PosixFilePermissions.fromString("rw-r--r--"));
        new ChannelFile(file).write(changes);
        assertThat(new ChannelFile(file).read()).isEqualTo(changes);
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void aDamagedFileIsNotQuoted() throws IOException {
        Files.writeString(file, "{\"added\": [{\"headers\": {\"X-Key\": hunter2}}]}");
        assertThat(catchThrowable(new ChannelFile(file)::read))
                .hasMessageContaining("not valid JSON")
                .hasMessageNotContaining("hunter2")
                .hasNoCause();
    }

    private static ChannelFile.Changes changes(RequestHeaders headers) {
        return new ChannelFile.Changes(
                List.of(new Channel(ChannelSpec.parse("a!"), List.of("source"), headers)), Set.of("b"));
    }
}
