package aircheck.media.container;

import aircheck.media.codec.Aac;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.SoundFormat;
import java.util.ArrayList;
import java.util.List;

/** Splits a stream of ADTS into frames and times them. */
public final class AdtsReader {
    /** Says that the first frame at or after {@code offset} is due at {@code pts}. */
    record Mark(int offset, long pts) {}

    private AdtsReader() {}

    public static List<SoundFrame> read(Bytes stream, long firstPts) {
        return read(stream, List.of(new Mark(0, firstPts)));
    }

    static List<SoundFrame> read(Bytes stream, List<Mark> marks) {
        List<SoundFrame> frames = new ArrayList<>();
        int nextMark = 0;
        long markPts = 0;
        int sinceMark = 0;
        int at = marks.isEmpty() ? stream.length() : marks.get(0).offset();
        while (at < stream.length()) {
            Aac.Header header = Aac.header(stream, at);
            if (header == null
                    || header.end() > stream.length()
                    || overrunsNextPacket(stream, header, at, marks, nextMark)) {
                at++;
                continue;
            }
            for (; nextMark < marks.size() && marks.get(nextMark).offset() <= at; nextMark++) {
                markPts = marks.get(nextMark).pts();
                sinceMark = 0;
            }
            SoundFormat format = header.format();
            long pts = markPts + (format.isAac() ? format.ticks(sinceMark++) : 0);
            frames.add(new SoundFrame(pts, format, stream.slice(header.payloadStart(), header.end())));
            at = header.end();
        }
        return frames;
    }

    /** A frame may span two PES packets, but not when the second begins with a frame of its own: then bytes were lost. */
    private static boolean overrunsNextPacket(Bytes stream, Aac.Header header, int at, List<Mark> marks, int from) {
        for (int i = from; i < marks.size() && marks.get(i).offset() < header.end(); i++) {
            if (marks.get(i).offset() > at && Aac.header(stream, marks.get(i).offset()) != null) {
                return true;
            }
        }
        return false;
    }
}
