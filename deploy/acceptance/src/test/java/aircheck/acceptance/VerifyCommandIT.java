package aircheck.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import aircheck.archive.Archive;
import aircheck.archive.ChatFolder;
import aircheck.model.Segment;
import aircheck.model.SegmentType;
import aircheck.model.StreamId;
import aircheck.model.chat.Batch;
import aircheck.model.chat.Minute;
import aircheck.simulator.show.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyCommandIT {
    @Test
    void listsHolesAndFailsOnlyOnDamage(@TempDir Path folder) throws IOException {
        Archive archive = new Archive(folder);
        Instant noon = Instant.parse("2026-01-01T12:00:00Z");
        archive.store(new StreamId("show", "source"), noon, Duration.ofSeconds(2), SegmentType.FULL, new byte[1]);
        Segment last = archive.store(
                new StreamId("show", "source"),
                noon.plusSeconds(5),
                Duration.ofSeconds(2),
                SegmentType.FULL,
                new byte[2]);
        Batch batch = new ChatFolder(archive, "show")
                .write(Minute.of(noon), out -> out.write(1))
                .orElseThrow();
        List<String> command = List.of(RunningNode.LAUNCHER, "verify", "--archive", folder.toString());

        Tool sound = Tool.run(command);
        assertThat(sound.status()).isZero();
        assertThat(sound.log()).contains("100%");
        assertThat(sound.text())
                .contains(
                        "2026-01-01T12:00:02.000Z to 2026-01-01T12:00:05.000Z is missing (3.0 s)", "Files checked: 3");

        assertThat(Tool.run(List.of(
                                RunningNode.LAUNCHER,
                                "verify",
                                "--archive",
                                folder.resolve("show").toString()))
                        .log())
                .contains("holds nothing to check");

        Files.writeString(archive.file(last), "rot");
        Files.writeString(folder.resolve(batch.path()), "rot");
        Tool damaged = Tool.run(command);
        assertThat(damaged.status()).isOne();
        assertThat(damaged.text()).contains("DAMAGED  " + last.path(), "DAMAGED  " + batch.path(), "Damaged: 2");
        assertThat(archive.file(last)).hasContent("rot");
    }
}
