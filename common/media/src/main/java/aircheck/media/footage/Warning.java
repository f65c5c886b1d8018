package aircheck.media.footage;

import static java.util.stream.Collectors.joining;

import aircheck.media.container.OtherTrack;
import java.util.List;

/** What a video cannot keep of its footage. */
public enum Warning {
    DATA_TRACK("the footage's timed metadata, such as ID3 tags and ad markers, is left out"),
    SUBTITLE_TRACK("the footage's subtitle or teletext track is left out"),
    VIDEO_TRACK("the footage has more than one video track, and only the first is kept"),
    AUDIO_TRACK("an audio track that the footage has only for a moment is left out; cut that moment alone to get it"),
    FILE_TRACKS("of an outside file, only the first video track and the first audio track are used"),
    SHORT_VIDEO("video that the footage has only for a moment is left out; cut that moment alone to get it"),
    EMPTY_VIDEO("the footage's video track has no frames, so there is only audio"),
    NO_PICTURE("the picture is black where the footage has audio and no video"),
    HIGH_FREQUENCIES("some audio in another format had to stand among HE-AAC, and has lost its highest frequencies"),
    CAPTIONS_IN_WEBM("the footage's embedded captions are left out, since VP9 cannot carry them"),
    CAPTIONS_RETIMED("the footage's embedded captions may be garbled where frames are dropped, repeated or blended"),
    TONE_MAPPED("HDR footage is tone-mapped to SDR"),
    DOLBY_VISION(
            "the footage's Dolby Vision metadata is lost where frames are encoded again, and no header declares it");

    private final String text;

    Warning(String text) {
        this.text = text;
    }

    static Warning of(OtherTrack track) {
        return switch (track) {
            case VIDEO -> VIDEO_TRACK;
            case SUBTITLES -> SUBTITLE_TRACK;
            case DATA -> DATA_TRACK;
        };
    }

    public static String describe(List<Warning> warnings) {
        return warnings.stream().map(Warning::text).collect(joining(". "));
    }

    /** False for what no viewer would miss. Nearly every Twitch stream has ID3 tags. */
    public boolean affectsViewers() {
        return this != DATA_TRACK;
    }

    public String text() {
        return text;
    }
}
