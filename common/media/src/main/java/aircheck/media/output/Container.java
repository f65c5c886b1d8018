package aircheck.media.output;

import aircheck.model.InvalidInputException;
import java.util.Locale;
import java.util.stream.Stream;

/** The kind of file that a cut is written as. */
public enum Container {
    TS("mpegts", "video/mp2t"),
    MP4("mp4", "video/mp4"),
    MKV("matroska", "video/x-matroska"),
    WEBM("webm", "video/webm");

    private final String muxer;
    private final String mediaType;

    Container(String muxer, String mediaType) {
        this.muxer = muxer;
        this.mediaType = mediaType;
    }

    public static Container ofFileName(String field, String name) {
        return Stream.of(values())
                .filter(container -> name.toLowerCase(Locale.ROOT).endsWith(container.extension()))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(field, name, "must end in .ts, .mp4, .mkv or .webm"));
    }

    public String extension() {
        return "." + name().toLowerCase(Locale.ROOT);
    }

    public String mediaType() {
        return mediaType;
    }

    String muxer() {
        return muxer;
    }
}
