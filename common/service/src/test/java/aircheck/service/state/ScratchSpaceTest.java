package aircheck.service.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScratchSpaceTest {
    private static final Instant NOW = Instant.parse("2026-01-01T12:00:00Z");

    @TempDir
    Path data;

    @Test
    void workIsInUseAsAWholeWhileAnyOfItIsWritten() throws IOException {
        write("cutter/work/running/early", 1, -600);
        write("cutter/work/running/chunks/late", 20, 1);
        write("cutter/work/paused/video", 300, -600);
        write("cutter/youtube/sign-in", 4000, 1);
        ScratchSpace scratch = new ScratchSpace(data, data);
        assertThat(scratch.bytes()).isEqualTo(321);
        assertThat(scratch.bytesInUseSince(NOW)).isEqualTo(21);
    }

    private void write(String path, int bytes, int second) throws IOException {
        Files.createDirectories(data.resolve(path).getParent());
        Files.setLastModifiedTime(
                Files.write(data.resolve(path), new byte[bytes]), FileTime.from(NOW.plusSeconds(second)));
    }
}
