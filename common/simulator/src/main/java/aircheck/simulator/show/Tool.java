package aircheck.simulator.show;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A finished run of a command-line tool. */
public final class Tool {
    private final int status;
    private final byte[] output;
    private final String log;

    private Tool(int status, byte[] output, String log) {
        this.status = status;
        this.output = output;
        this.log = log;
    }

    public static Tool run(List<String> command) throws IOException {
        Path log = Files.createTempFile("aircheck-tool", ".log");
        Process process =
                new ProcessBuilder(command).redirectError(log.toFile()).start();
        try {
            process.getOutputStream().close();
            byte[] output = process.getInputStream().readAllBytes();
            return new Tool(process.onExit().join().exitValue(), output, new String(Files.readAllBytes(log), UTF_8));
        } finally {
            process.destroyForcibly();
            Files.delete(log);
        }
    }

    /** Runs ffmpeg, which must succeed. Each line of its log is marked with its level. */
    public static Tool ffmpeg(List<String> arguments) throws IOException {
        Tool run = run(ffmpegCommand("level+info", arguments));
        if (run.status != 0) {
            throw new IOException("ffmpeg " + String.join(" ", arguments) + " failed: " + run.complaints());
        }
        return run;
    }

    static List<String> ffmpegCommand(String logLevel, List<String> arguments) {
        return Stream.concat(
                        Stream.of("ffmpeg", "-hide_banner", "-nostdin", "-nostats", "-y", "-v", logLevel),
                        arguments.stream())
                .toList();
    }

    public int status() {
        return status;
    }

    public byte[] output() {
        return output;
    }

    public String text() {
        return new String(output, UTF_8);
    }

    public String log() {
        return log;
    }

    /** The lines in which ffmpeg reports an error or damage. */
    public List<String> complaints() {
        return log.lines()
                .filter(line -> line.contains("[error]") || line.contains("[fatal]") || line.contains("corrupt"))
                .toList();
    }
}
