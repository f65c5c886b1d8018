package aircheck.media.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.archive.DurableFiles;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import aircheck.model.ContentHash;
import aircheck.model.edit.Source;
import aircheck.web.HlsDownload;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;

/**
 * A clip's video as a file in which ffmpeg can seek exactly.
 *
 * @param skipped how much of the source lies before the file
 */
public record Seekable(Path file, Duration skipped) {
    /** Anything but MP4 and Matroska is copied into Matroska first. */
    public static Seekable of(String place, Source.Clip clip, Inputs source, Path folder, Ffmpeg ffmpeg)
            throws IOException {
        Path file = source.file(place, clip.src(), folder, ffmpeg);
        String head;
        try (InputStream in = Files.newInputStream(file)) {
            head = new String(in.readNBytes(16), ISO_8859_1);
        }
        if (head.startsWith("ftyp", 4) || head.startsWith("\u001AE\u00DF\u00A3")) {
            return new Seekable(file, Duration.ZERO);
        }
        List<String> inputs = new ArrayList<>();
        Duration skipped = Duration.ZERO;
        String name = "video-"
                + ContentHash.of((Inputs.identity(file) + (head.contains("#EXTM3U") ? clip : "")).getBytes(UTF_8));
        Path copy = folder.resolve(name + ".mkv");
        Path note = folder.resolve(name + ".skipped");
        if (Files.exists(copy)) {
            return new Seekable(copy, Duration.parse(Files.readString(note)));
        }
        List<Path> downloaded = List.of();
        if (!head.contains("#EXTM3U")) {
            inputs.addAll(input(file));
        } else {
            HlsDownload.Saved saved = source.playlist(place, clip, file, folder.resolve(name), ffmpeg);
            saved.files().forEach(part -> inputs.addAll(input(part)));
            inputs.addAll(0, saved.files().size() > 1 ? List.of("-copyts") : List.of());
            skipped = saved.skipped();
            downloaded = saved.files();
        }
        Path partial = folder.resolve(UUID.randomUUID() + ".part");
        String sound = Collections.frequency(inputs, "-i") - 1 + ":a:0?";
        inputs.addAll(List.of("-map", "0:v:0", "-map", sound, "-c", "copy", "-f", "matroska", "file:" + partial));
        Inputs.blaming(place, "has no video that ffmpeg can read", () -> ffmpeg.text(inputs));
        DurableFiles.replace(note, skipped.toString().getBytes(UTF_8));
        DurableFiles.move(partial, copy);
        for (Path spent : downloaded) {
            Files.deleteIfExists(spent);
        }
        return new Seekable(copy, skipped);
    }

    private static List<String> input(Path file) {
        return Arguments.join(Inputs.SELF_CONTAINED, List.of("-fflags", "+genpts", "-i", "file:" + file));
    }
}
