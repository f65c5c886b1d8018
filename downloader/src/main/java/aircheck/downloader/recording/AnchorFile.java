package aircheck.downloader.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.archive.DurableFiles;
import aircheck.downloader.tracking.Anchor;
import aircheck.model.StreamId;
import aircheck.model.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Keeps a stream's {@link Anchor} across restarts, as one line: the sequence number, the time and the name. */
final class AnchorFile {
    private static final Logger LOG = Logger.getLogger(AnchorFile.class);
    private static final Pattern LINE = Pattern.compile("(\\d{1,18}) (\\S+) (.*)\n");

    private final Path file;
    private @Nullable Anchor written;

    AnchorFile(Path state, StreamId stream) {
        file = state.resolve("clocks").resolve(stream.channel()).resolve(stream.quality());
    }

    Optional<Anchor> read() {
        try {
            Matcher line = LINE.matcher(Files.readString(file));
            return line.matches()
                    ? Times.tryParse(line.group(2))
                            .map(start -> new Anchor(Long.parseLong(line.group(1)), line.group(3), start))
                    : Optional.empty();
        } catch (IOException none) {
            return Optional.empty();
        }
    }

    /** Recording goes on without it: only a restart would notice. */
    void write(Anchor anchor) {
        if (anchor.equals(written)) {
            return;
        }
        try {
            DurableFiles.replace(
                    file,
                    (anchor.sequence() + " " + Times.format(anchor.start()) + " " + anchor.name() + "\n")
                            .getBytes(UTF_8));
            written = anchor;
        } catch (IOException failed) {
            LOG.debugf(failed, "Could not write %s", file);
        }
    }
}
