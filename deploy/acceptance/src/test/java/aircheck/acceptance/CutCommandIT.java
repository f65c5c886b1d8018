package aircheck.acceptance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import aircheck.archive.Archive;
import aircheck.model.StreamId;
import aircheck.simulator.show.Show;
import aircheck.simulator.show.Tool;
import aircheck.simulator.show.Viewing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CutCommandIT {
    @TempDir
    static Path folder;

    @BeforeAll
    static void record() throws IOException {
        Archive archive = new Archive(folder.resolve("archive"));
        Files.delete(archive.file(new Show()
                .film(10)
                .storeIn(archive, new StreamId("show", "source"), Instant.parse("2026-01-01T12:00:00Z"))
                .get(3)));
    }

    @Test
    void cutsWithoutANodeIntoTheFormatThatTheNameGives() throws IOException {
        Tool run = cut("show 12:00:01.25 12:00:03.5 12:00:04.1 12:00:09 --allow-holes", "a: clip.mp4");
        assertThat(run.status()).as(run.log()).isZero();
        assertThat(run.log()).contains("100%");
        Path file = folder.resolve("a: clip.mp4");
        assertThat(Viewing.of(file).faults(30, "1.25-3.5 4.1-6 8-9", true)).isEmpty();
        assertThat(file)
                .content(ISO_8859_1)
                .containsSubsequence("ftyp", "moov", "mdat")
                .doesNotContain("moof");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            show 12:00:01 12:00:09 | bad.ts      | 12:00:06.000Z to 2026-01-01T12:00:08.000Z is missing; add --allow-holes
            show 13:00:01 13:00:09 | bad.ts      | its footage runs from 2026-01-01T12:00:00.000Z
            shoe 12:00:01 12:00:02 | bad.ts      | CHANNEL 'shoe' is not in the archive, which has show
            show 12:00:02 12:00:01 | bad.ts      | must be after the start
            show noon 12:00:01     | bad.ts      | START 'noon' is not a time
            show 12:00:01 12:00:02 | bad.avi     | must end in .ts, .mp4, .mkv or .webm
            show 12:00:01 12:00:02 | none/bad.ts | in a folder that exists
            """)
    void refusesInOneLineAndLeavesNoFile(String arguments, String output, String reason) throws IOException {
        Tool run = cut(arguments, output);
        assertThat(run.status()).isNotZero();
        assertThat(run.log()).contains(reason).hasLineCount(1);
        assertThat(folder.resolve(output)).doesNotExist();
    }

    private static Tool cut(String arguments, String output) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                RunningNode.LAUNCHER,
                "cut",
                "--archive",
                folder.resolve("archive").toString(),
                "-o",
                folder.resolve(output).toString()));
        command.addAll(
                List.of(arguments.replaceAll("\\d\\d:\\d\\d:", "2026-01-01T$0").split(" ", -1)));
        return Tool.run(command);
    }
}
