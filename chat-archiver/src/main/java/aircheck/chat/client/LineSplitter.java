package aircheck.chat.client;

import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;

/** Cuts a stream of bytes into lines. One that is too long is dropped whole, and the next is read as usual. */
final class LineSplitter {
    /** Several times what IRCv3 allows for tags and text together. */
    static final int LONGEST_LINE = 32 << 10;

    private final Consumer<byte[]> lines;
    private final Runnable overlong;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private boolean dropping;

    LineSplitter(Consumer<byte[]> lines, Runnable overlong) {
        this.lines = lines;
        this.overlong = overlong;
    }

    void feed(byte[] bytes, int length) {
        int from = 0;
        for (int at = 0; at < length; at++) {
            if (bytes[at] == '\n') {
                keep(bytes, from, at);
                endLine();
                from = at + 1;
            }
        }
        keep(bytes, from, length);
    }

    void endLine() {
        if (dropping) {
            overlong.run();
        } else if (line.size() > 0) {
            lines.accept(line.toByteArray());
        }
        line.reset();
        dropping = false;
    }

    private void keep(byte[] bytes, int from, int to) {
        dropping |= line.size() + to - from > LONGEST_LINE;
        if (!dropping) {
            line.write(bytes, from, to - from);
        }
    }
}
