package aircheck.downloader.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.archive.DurableFiles;
import aircheck.downloader.tracking.ClockState;
import aircheck.model.StreamId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jboss.logging.Logger;

/** Keeps a {@link ClockState} across restarts, as lines of {@code stored FIRST LAST} and {@code mark NUMBER START END PTS NAME}. */
final class ClockStateFile {
    private static final Logger LOG = Logger.getLogger(ClockStateFile.class);
    private static final String NO_PTS = "-";

    private final Path file;

    ClockStateFile(Path state, StreamId stream) {
        file = state.resolve("footage-clocks").resolve(stream.channel()).resolve(stream.quality());
    }

    /** Empty if the file is absent or damaged. */
    ClockState read() {
        List<ClockState.Stretch> stored = new ArrayList<>();
        List<ClockState.Mark> marks = new ArrayList<>();
        try {
            for (String line : Files.readAllLines(file)) {
                String[] words = line.split(" ", -1);
                if (words.length == 3 && words[0].equals("stored")) {
                    stored.add(new ClockState.Stretch(Long.parseLong(words[1]), Long.parseLong(words[2])));
                } else if (words.length == 6 && words[0].equals("mark")) {
                    marks.add(new ClockState.Mark(
                            Long.parseLong(words[1]),
                            words[5],
                            Instant.parse(words[2]),
                            Instant.parse(words[3]),
                            words[4].equals(NO_PTS) ? null : Long.valueOf(words[4])));
                }
            }
            return new ClockState(stored, marks);
        } catch (IOException | NumberFormatException | DateTimeParseException none) {
            return new ClockState(List.of(), List.of());
        }
    }

    /** Recording goes on without it: only a restart would notice. */
    void write(ClockState state) {
        StringBuilder text = new StringBuilder();
        state.stored().forEach(stretch -> text.append("stored " + stretch.first() + " " + stretch.last() + "\n"));
        state.marks()
                .forEach(mark -> text.append("mark " + mark.sequence() + " " + mark.start() + " " + mark.end() + " "
                        + Objects.toString(mark.firstPts(), NO_PTS) + " " + mark.name() + "\n"));
        try {
            DurableFiles.replace(file, text.toString().getBytes(UTF_8));
        } catch (IOException failed) {
            LOG.debugf(failed, "Could not write %s", file);
        }
    }
}
