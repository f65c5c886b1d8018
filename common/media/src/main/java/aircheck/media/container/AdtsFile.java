package aircheck.media.container;

import aircheck.media.codec.Aac;
import aircheck.media.codec.Bytes;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Reads a file of AAC that we wrote, a frame at a time. */
public final class AdtsFile implements Closeable {
    private final InputStream in;

    public AdtsFile(Path file) throws IOException {
        in = new BufferedInputStream(Files.newInputStream(file), 1 << 16);
    }

    /** The next frame, without its header. */
    public Optional<Bytes> next() throws IOException {
        Aac.Header header = Aac.header(Bytes.of(in.readNBytes(Aac.ADTS_HEADER_LENGTH)), 0);
        return header == null
                ? Optional.empty()
                : Optional.of(Bytes.of(in.readNBytes(header.end() - Aac.ADTS_HEADER_LENGTH)));
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
