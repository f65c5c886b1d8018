package aircheck.media.container;

import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.FrameKind;
import aircheck.media.codec.Mpeg2Picture;
import aircheck.media.codec.NalUnit;
import aircheck.media.codec.PictureOrder;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoCoding;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Splits an elementary stream of video into frames. A PES packet may hold any part of it, and its times belong to the
 * first frame that begins in it (ISO 13818-1 2.4.3.7).
 */
final class VideoFramer {
    /** @param head what comes before the first frame */
    record Result(Bytes head, List<Frame> frames) {}

    private final VideoCoding coding;
    private final VideoCodec codec;
    private final Bytes stream;
    private final List<PesReader.Mark> marks;
    /** What each packet holds, for as long as that is one picture of H.264 or HEVC. */
    private final List<AccessUnit> packets = new ArrayList<>();

    private VideoFramer(VideoCoding coding, Bytes stream, List<PesReader.Mark> marks) {
        this.coding = coding;
        this.stream = stream;
        this.marks = marks;
        codec = coding.codec();
    }

    static Result split(VideoCoding coding, Bytes stream, List<PesReader.Mark> marks) throws DamagedMediaException {
        return new VideoFramer(coding, stream, marks).split();
    }

    private Result split() throws DamagedMediaException {
        boolean onePerPacket = codec == VideoCodec.OTHER || hasOnePictureInEachPacket();
        int[] pictures =
                onePerPacket ? marks.stream().mapToInt(PesReader.Mark::offset).toArray() : findPictures(stream);
        Media.requireFewFrames(pictures.length);
        List<Bytes> data = new ArrayList<>(pictures.length);
        List<PesReader.@Nullable Mark> times = new ArrayList<>(pictures.length);
        List<FrameKind> kinds = new ArrayList<>(pictures.length);
        PictureOrder fields = new PictureOrder(codec);
        int nextMark = 0;
        int frameStart = 0;
        for (int i = 0; i < pictures.length; i++) {
            int start = pictures[i];
            int end = i + 1 < pictures.length ? pictures[i + 1] : stream.length();
            while (nextMark < marks.size() && marks.get(nextMark).end() <= start) {
                nextMark++;
            }
            PesReader.Mark mark = nextMark < marks.size() ? marks.get(nextMark) : null;
            // A zero before a start code may be the last of the frame before, so a picture may really begin one byte
            // later.
            boolean timed = mark != null
                    && (mark.offset() <= start
                            || (mark.offset() == start + 1 && (mark.end() <= end || end == stream.length())));
            nextMark += timed ? 1 : 0;
            Bytes picture = stream.slice(start, end);
            AccessUnit unit =
                    !codec.hasNalUnits() ? null : onePerPacket ? packets.get(i) : AccessUnit.of(codec, picture);
            if (unit != null
                    ? fields.completesFrame(unit)
                    : codec == VideoCodec.MPEG2 && fields.completesFrame(picture)) {
                data.set(data.size() - 1, stream.slice(frameStart, end));
            } else {
                data.add(picture);
                kinds.add(
                        unit != null
                                ? unit.kind()
                                : codec == VideoCodec.MPEG2 ? Mpeg2Picture.kind(picture) : markedKind(i));
                times.add(timed ? mark : null);
                frameStart = start;
            }
        }
        List<PesReader.Mark> complete = FrameTimes.complete(codec, data, times);
        List<Frame> frames = new ArrayList<>(data.size());
        for (int i = 0; i < data.size(); i++) {
            PesReader.Mark mark = complete.get(i);
            frames.add(new Frame(mark.pts(), mark.dts(), kinds.get(i), coding, data.get(i)));
        }
        return new Result(stream.slice(0, pictures.length == 0 ? stream.length() : pictures[0]), frames);
    }

    /** For a codec that is not looked into: by its packet's flag, or else the segment's first frame alone. */
    private FrameKind markedKind(int packet) {
        boolean marked = marks.get(packet).randomAccess()
                || (packet == 0 && marks.stream().noneMatch(PesReader.Mark::randomAccess));
        return marked ? FrameKind.OPEN_KEY : FrameKind.DEPENDENT;
    }

    /**
     * Nearly every stream has, and proving it byte by byte would slow a cut by half. A packet with a second picture takes
     * longer than one without, so it is enough to look into the shortest packet and those that are clearly longer.
     */
    private boolean hasOnePictureInEachPacket() {
        long shortest = Long.MAX_VALUE;
        int shortestAt = 0;
        for (int i = 0; i < marks.size(); i++) {
            if (!codec.hasNalUnits() || !AccessUnit.beginsWithDelimiter(codec, packet(i))) {
                return false;
            }
            packets.add(AccessUnit.of(codec, packet(i)));
            if (!packets.get(i).hasPicture()) {
                return false;
            }
            // Of equals, the last, since the first is a keyframe and has the most bytes to look through.
            if (duration(i) <= shortest) {
                shortest = duration(i);
                shortestAt = i;
            }
        }
        for (int i = 0; i < marks.size(); i++) {
            if ((i == shortestAt || duration(i) - shortest > shortest / 4) && findPictures(packet(i)).length > 1) {
                return false;
            }
        }
        return !marks.isEmpty() && findPictures(stream.slice(0, marks.get(0).offset())).length == 0;
    }

    private Bytes packet(int index) {
        return stream.slice(
                marks.get(index).offset(),
                index + 1 < marks.size() ? marks.get(index + 1).offset() : stream.length());
    }

    private long duration(int index) {
        return index + 1 < marks.size()
                ? marks.get(index + 1).dts() - marks.get(index).dts()
                : Long.MAX_VALUE / 2;
    }

    /** Where each picture begins, with the headers that go before it. */
    private int[] findPictures(Bytes bytes) {
        IntStream.Builder starts = IntStream.builder();
        int headers = -1;
        for (int at = bytes.findStartCode(0); at + 3 < bytes.length(); at = bytes.findStartCode(at + 3)) {
            int code = bytes.at(at + 3);
            NalUnit unit = AccessUnit.unitAt(codec, bytes, at);
            boolean mpeg2 = codec == VideoCodec.MPEG2;
            int start = !mpeg2 && at > 0 && bytes.at(at - 1) == 0 ? at - 1 : at;
            if (mpeg2 ? code == Mpeg2Picture.PICTURE : unit.beginsPicture()) {
                starts.add(headers < 0 ? start : headers);
                headers = -1;
            } else if (mpeg2 ? code == Mpeg2Picture.SEQUENCE || code == Mpeg2Picture.GOP : unit.precedesPicture()) {
                headers = headers < 0 ? start : headers;
            } else if (!mpeg2 && unit.isSlice()) {
                headers = -1;
            }
        }
        return starts.build().toArray();
    }
}
