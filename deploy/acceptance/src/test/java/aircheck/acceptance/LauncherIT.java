package aircheck.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import aircheck.simulator.show.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher on a machine without ffmpeg. Its package manager, its user and its Java are scripts that only say what they are asked. */
class LauncherIT {
    @TempDir
    Path bin;

    @Test
    void asRootWithoutATerminalItInstallsFfmpegAndSaysSo() throws IOException {
        Tool run = launch(0);
        assertThat(run.log())
                .contains("aircheck: installing ffmpeg with: apt-get update", "asked apt-get install -y ffmpeg");
        assertThat(run.text()).contains("asked java", "aircheck.jar up");
    }

    @Test
    void asAnyoneElseItPrintsTheCommandAndStops() throws IOException {
        Tool run = launch(1000);
        assertThat(run.status()).isOne();
        assertThat(run.log())
                .contains("ffmpeg is missing; install it with: sudo sh -c 'apt-get update && ")
                .doesNotContain("asked");
    }

    private Tool launch(int user) throws IOException {
        for (String real : List.of("sh", "dirname", "readlink", "find", "grep")) {
            script(
                    real,
                    "exec "
                            + Tool.run(List.of("sh", "-c", "command -v " + real))
                                    .text()
                                    .strip() + " \"$@\"");
        }
        script("id", "echo " + user);
        script("apt-get", "echo asked apt-get \"$@\"");
        script("java", "echo asked java \"$@\"");
        return Tool.run(List.of("env", "-i", "PATH=" + bin, RunningNode.LAUNCHER, "up"));
    }

    private void script(String name, String body) throws IOException {
        Files.setPosixFilePermissions(
                Files.writeString(bin.resolve(name), "#!/bin/sh\n" + body + "\n"),
                PosixFilePermissions.fromString("rwx------"));
    }
}
