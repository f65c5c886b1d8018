package aircheck.media.footage;

import static java.util.Comparator.naturalOrder;
import static java.util.stream.Collectors.toMap;

import aircheck.media.codec.AudioFormat;
import aircheck.media.container.AudioTrack;
import aircheck.media.container.Media;
import aircheck.media.container.Muxer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One audio track of a video, and where in the footage it is.
 *
 * @param index its place among a segment's tracks, or {@link #ONLY_TRACK}
 * @param converted whether most of the footage has another format
 */
public record AudioTarget(int index, AudioFormat format, String language, boolean converted) {
    /** For footage that has one track at a time, wherever its tables list that. */
    public static final int ONLY_TRACK = -1;

    public static final AudioTarget DEFAULT = new AudioTarget(ONLY_TRACK, AudioFormat.STEREO_48K, "", false);

    /** As it is where some of it has to be encoded, since ffmpeg cannot encode HE-AAC. */
    public AudioTarget asLowComplexity() {
        return new AudioTarget(index, format.decoded(), language, converted || format.sbr());
    }

    public Muxer.Audio track() {
        return new Muxer.Audio(format, language);
    }

    AudioTrack of(Media media) {
        Map<Integer, String> languages = IntStream.range(0, media.audioTracks().size())
                .filter(place -> !media.audioTrack(place).frames().isEmpty())
                .boxed()
                .collect(toMap(place -> place, place -> media.audioTrack(place).language()));
        return among(languages).map(media::audioTrack).orElse(AudioTrack.EMPTY);
    }

    /**
     * Which of a segment's tracks this is: by its language where that tells, since tables may list them in any order, and otherwise by its place.
     *
     * @param languages of the tracks that have frames, by their places
     */
    Optional<Integer> among(Map<Integer, String> languages) {
        if (index == ONLY_TRACK) {
            return languages.keySet().stream().min(naturalOrder());
        }
        String atPlace = languages.get(index);
        List<Integer> same = languages.keySet().stream()
                .filter(place -> !language.isEmpty() && language.equals(languages.get(place)))
                .toList();
        if (same.size() == 1 && !language.equals(atPlace)) {
            return Optional.of(same.get(0));
        }
        return atPlace != null && (atPlace.isEmpty() || language.isEmpty() || atPlace.equals(language))
                ? Optional.of(index)
                : Optional.empty();
    }
}
