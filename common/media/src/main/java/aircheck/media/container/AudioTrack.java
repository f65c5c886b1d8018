package aircheck.media.container;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import java.util.List;
import java.util.stream.Stream;

/**
 * One track's audio in one segment. It may be declared and have no frames.
 *
 * @param language its code of ISO 639-2; empty if it has none
 * @param head the end of a frame that began in the segment before
 * @param tail the start of a frame that ends in the next segment
 */
public record AudioTrack(String language, List<AudioFrame> frames, Bytes head, Bytes tail) {
    public static final AudioTrack EMPTY = new AudioTrack("", List.of());

    public AudioTrack(String language, List<AudioFrame> frames) {
        this(language, frames, Bytes.EMPTY, Bytes.EMPTY);
    }

    public AudioTrack with(List<AudioFrame> others) {
        return new AudioTrack(language, others, head, tail);
    }

    public boolean isAll(AudioFormat format) {
        for (AudioFrame frame : frames) {
            if (!frame.format().equals(format)) {
                return false;
            }
        }
        return true;
    }

    /** The frames, behind the one that the segment before began and this one ends, if there is one. */
    public List<AudioFrame> after(AudioTrack before) {
        if (head.length() == 0 || frames.isEmpty() || before.frames.isEmpty()) {
            return frames;
        }
        AudioFrame first = frames.get(0);
        Bytes joined = Bytes.concat(List.of(before.tail, head));
        Aac.Header header = Aac.header(joined, 0);
        if (!first.format().isAac()) {
            // The rest of a packet, which ffmpeg joins to its start.
            return Stream.concat(
                            Stream.of(new AudioFrame(
                                    first.pts(), first.format(), Bytes.concat(List.of(joined, first.data())))),
                            frames.stream().skip(1))
                    .toList();
        }
        return header == null || header.end() != joined.length()
                ? frames
                : Stream.concat(
                                Stream.of(new AudioFrame(
                                        first.pts() - first.format().ticks(1),
                                        first.format(),
                                        joined.from(header.payloadStart()))),
                                frames.stream())
                        .toList();
    }

    static String language(String code) {
        return code.length() == 3
                        && code.chars().allMatch(letter -> letter >= 'a' && letter <= 'z')
                        && !code.equals("und")
                ? code
                : "";
    }
}
