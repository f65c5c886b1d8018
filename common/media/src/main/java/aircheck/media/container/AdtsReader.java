package aircheck.media.container;

import aircheck.media.codec.Aac;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.Ticks;
import java.util.ArrayList;
import java.util.List;

/** Splits a stream of ADTS into frames and times them. */
public final class AdtsReader {
    private AdtsReader() {}

    public static List<AudioFrame> read(Bytes stream, long firstPts) throws DamagedMediaException {
        return read("", stream, List.of(new PesReader.Mark(0, stream.length(), firstPts, firstPts, true)))
                .frames();
    }

    static AudioTrack read(String language, Bytes stream, List<PesReader.Mark> marks) throws DamagedMediaException {
        List<AudioFrame> frames = new ArrayList<>();
        int nextMark = 0;
        long markPts = 0;
        long samples = 0;
        int headEnd = -1;
        int lastEnd = -1;
        int at = 0;
        while (at < stream.length()) {
            Aac.Header header = Aac.header(stream, at);
            if (header == null
                    || header.end() > stream.length()
                    || !isFrame(stream, header, at, at == lastEnd, marks, nextMark)) {
                at++;
                continue;
            }
            int passed = nextMark;
            while (nextMark < marks.size() && marks.get(nextMark).offset() <= at) {
                nextMark++;
            }
            if (nextMark > passed) {
                markPts = marks.get(nextMark - 1).pts();
                // The frames before the first timestamp lead up to it.
                long shift = markPts - Ticks.rescale(samples, header.sampleRate());
                if (passed == 0) {
                    frames.replaceAll(frame -> frame.at(frame.pts() + shift));
                }
                samples = 0;
            }
            frames.add(new AudioFrame(
                    markPts + Ticks.rescale(samples, header.sampleRate()),
                    header.format(),
                    stream.slice(header.payloadStart(), header.end())));
            Media.requireFewFrames(frames.size());
            samples += header.samples();
            headEnd = headEnd < 0 ? at : headEnd;
            at = header.end();
            lastEnd = at;
        }
        return nextMark == 0
                ? new AudioTrack(language, List.of())
                : new AudioTrack(
                        language, AudioFrame.detectSbr(frames), stream.slice(0, headEnd), stream.from(lastEnd));
    }

    /**
     * A header that the next one confirms is a frame. Without that it must begin where a frame is due, and not run into a
     * PES packet that begins with a frame of its own: then bytes were lost.
     */
    private static boolean isFrame(
            Bytes stream, Aac.Header header, int at, boolean follows, List<PesReader.Mark> marks, int from) {
        if (header.end() == stream.length() || Aac.header(stream, header.end()) != null) {
            return true;
        }
        boolean due = follows;
        for (int i = from; i < Math.min(marks.size(), from + 64) && marks.get(i).offset() < header.end(); i++) {
            due |= marks.get(i).offset() == at;
            if (marks.get(i).offset() > at && Aac.header(stream, marks.get(i).offset()) != null) {
                return false;
            }
        }
        return due;
    }
}
