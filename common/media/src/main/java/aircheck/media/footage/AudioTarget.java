package aircheck.media.footage;

import aircheck.media.codec.AudioFormat;
import aircheck.media.container.AudioTrack;
import aircheck.media.container.Media;
import aircheck.media.container.Muxer;

/**
 * One audio track of a video, and where in the footage it is.
 *
 * @param index its place among a segment's tracks, or {@link #ONLY_TRACK}
 */
public record AudioTarget(int index, AudioFormat format, String language) {
    /** For footage that has one track at a time, wherever its tables list that. */
    public static final int ONLY_TRACK = -1;

    public static final AudioTarget DEFAULT = new AudioTarget(ONLY_TRACK, AudioFormat.STEREO_48K, "");

    /** As it is where some of it has to be encoded, since ffmpeg cannot encode HE-AAC. */
    public AudioTarget asLowComplexity() {
        return new AudioTarget(index, format.decoded(), language);
    }

    public Muxer.Audio track() {
        return new Muxer.Audio(format, language);
    }

    AudioTrack of(Media media) {
        return index == ONLY_TRACK
                ? media.audioTracks().stream()
                        .filter(track -> !track.frames().isEmpty())
                        .findFirst()
                        .orElse(AudioTrack.EMPTY)
                : media.audioTrack(index);
    }
}
