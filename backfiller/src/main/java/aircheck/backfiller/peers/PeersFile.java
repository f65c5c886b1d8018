package aircheck.backfiller.peers;

import aircheck.model.InvalidInputException;
import aircheck.model.PeerSpec;
import aircheck.model.TypedText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A file with {@code NAME URL} or {@code URL} on each line. */
final class PeersFile {
    /** @param problems each names a line that was passed over */
    record Content(List<PeerSpec> peers, List<String> problems) {}

    private PeersFile() {}

    /** @param last what to keep following if the file as a whole cannot be read */
    static Content read(Path file, List<PeerSpec> last) {
        try (InputStream in = Files.newInputStream(file)) {
            return parse(file.toString(), in.readNBytes(TypedText.LARGEST));
        } catch (NoSuchFileException none) {
            return new Content(List.of(), List.of());
        } catch (IOException unreadable) {
            return new Content(last, List.of(file + " cannot be read: " + unreadable));
        } catch (InvalidInputException notText) {
            return new Content(last, List.of(String.valueOf(notText.getMessage())));
        }
    }

    static Content parse(String name, byte[] bytes) {
        Content content = new Content(new ArrayList<>(), new ArrayList<>());
        for (TypedText.Line line : TypedText.lines(name, bytes)) {
            try {
                content.peers().add(PeerSpec.parseLine(line.place(), line.text()));
            } catch (InvalidInputException invalid) {
                content.problems().add(String.valueOf(invalid.getMessage()));
            }
        }
        return content;
    }
}
