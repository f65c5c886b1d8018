package aircheck.media.container;

import aircheck.media.codec.Aac;
import aircheck.media.codec.Bytes;
import java.util.ArrayList;
import java.util.List;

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

    /** The frames, with the last one made whole by the next segment. */
    public List<AudioFrame> completedBy(AudioTrack next) {
        if (next.head.length() == 0 || frames.isEmpty()) {
            return frames;
        }
        List<AudioFrame> whole = new ArrayList<>(frames);
        AudioFrame last = frames.get(frames.size() - 1);
        Bytes joined = Bytes.concat(List.of(tail, next.head));
        Aac.Header header = Aac.header(joined, 0);
        if (last.format().isAac() && header != null && header.end() == joined.length()) {
            whole.add(new AudioFrame(
                    last.pts() + last.format().ticks(1), last.format(), joined.from(header.payloadStart())));
        } else if (!last.format().isAac()) {
            whole.set(
                    frames.size() - 1,
                    new AudioFrame(last.pts(), last.format(), Bytes.concat(List.of(last.data(), joined))));
        }
        return whole;
    }

    static String language(String code) {
        return code.matches("[a-z]{3}") && !code.equals("und") ? code : "";
    }
}
