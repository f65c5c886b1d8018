package aircheck.media.container;

import aircheck.media.codec.AudioFormat;
import java.io.IOException;

/** Takes the frames of a video in the order in which they are decoded. */
public interface Muxer {
    void writeVideo(Frame frame) throws IOException;

    void writeAudio(int track, AudioFrame frame) throws IOException;

    /** @param end until when the last picture is shown */
    void finish(long end) throws IOException;

    /** An audio track to be written, and its code of ISO 639-2 if it has one. */
    record Audio(AudioFormat format, String language) {}
}
