package aircheck.media.container;

import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.Sbr;
import java.util.ArrayList;
import java.util.List;

/** One frame of AAC without its header. For other codecs it is one packet, of any number of frames. */
public record AudioFrame(long pts, AudioFormat format, Bytes data) {
    public AudioFrame at(long newPts) {
        return new AudioFrame(newPts, format, data);
    }

    /** Marks as HE-AAC each run of frames that turns out to be. */
    static List<AudioFrame> detectSbr(List<AudioFrame> frames) {
        List<AudioFrame> marked = new ArrayList<>(frames.size());
        int from = 0;
        for (int i = 1; i <= frames.size(); i++) {
            AudioFormat format = frames.get(from).format;
            if (i == frames.size() || !frames.get(i).format.equals(format)) {
                List<AudioFrame> run = frames.subList(from, i);
                boolean sbr = format.sampleRate() <= Sbr.MAX_CORE_RATE
                        && Sbr.isIn(format, run.stream().map(AudioFrame::data).toList());
                run.forEach(
                        frame -> marked.add(sbr ? new AudioFrame(frame.pts, format.withSbr(true), frame.data) : frame));
                from = i;
            }
        }
        return marked;
    }
}
