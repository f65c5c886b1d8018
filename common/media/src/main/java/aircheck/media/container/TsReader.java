package aircheck.media.container;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.TrackConfig;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoCoding;
import aircheck.media.codec.VideoFormat;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a transport stream (ISO 13818-1 2.4.3). The video's bytes are moved together at the front of the same array. */
final class TsReader {
    private static final int VIDEO = -1;
    private static final int UNLISTED = -2;
    private static final int NULL_PID = 0x1FFF;
    private static final int MAX_AUDIO_TRACKS = 16;
    private static final int MAX_STREAMS = 256;

    /** The packets of one PID, for as long as the tables say the same of it. */
    private static final class ElementaryStream {
        private final PesReader pes;
        private ProgramMap.@Nullable Entry entry;
        /** Its place among the audio tracks, or {@link #VIDEO} or {@link #UNLISTED}. */
        private int track = UNLISTED;

        ElementaryStream(PesReader pes) {
            this.pes = pes;
        }
    }

    private final byte[] ts;
    private final ProgramTables tables = new ProgramTables();
    private final @Nullable ElementaryStream[] byPid = new ElementaryStream[NULL_PID + 1];
    private final List<ElementaryStream> streams = new ArrayList<>();
    private final Set<OtherTrack> otherTracks = EnumSet.noneOf(OtherTrack.class);
    private final BitSet ignored = new BitSet();
    private OptionalLong reference = OptionalLong.empty();
    private int videoPid = NULL_PID;

    private TsReader(byte[] ts) {
        this.ts = ts;
    }

    static Media read(byte[] ts) throws DamagedMediaException {
        TsPackets packets = TsPackets.find(ts)
                .orElseThrow(() -> new DamagedMediaException("it is neither MP4 nor a transport stream"));
        TsReader reader = new TsReader(ts);
        reader.readPackets(packets);
        return reader.media();
    }

    private void readPackets(TsPackets packets) throws DamagedMediaException {
        ProgramMap program = ProgramTables.choose(ts, packets).orElse(new ProgramMap(0, List.of()));
        if (program.video().isPresent()) {
            open(program.video().get().pid(), ts);
        }
        follow(program);
        for (int at = packets.first(); at < ts.length; at = packets.after(at)) {
            int pid = TsPackets.pid(ts, at);
            ElementaryStream stream = byPid[pid];
            if (stream == null && pid != NULL_PID && !ignored.get(pid)) {
                if (TsPackets.startsPes(ts, at)
                        && at + TsPackets.SIZE - TsPackets.payloadStart(ts, at) > 3
                        && streams.size() < MAX_STREAMS / 2) {
                    // A later table may yet say what it is.
                    stream = open(pid, new byte[0]);
                } else {
                    for (ProgramMap map : tables.read(ts, at)) {
                        if (map.number() == program.number() || !tables.hasSeveralPrograms()) {
                            follow(map);
                        }
                    }
                }
            }
            if (stream != null) {
                if (TsPackets.isScrambled(ts, at) && stream.entry != null) {
                    throw new DamagedMediaException("its transport stream is scrambled");
                }
                at = stream.pes.read(ts, at, packets.stride());
            }
        }
    }

    private void follow(ProgramMap map) throws DamagedMediaException {
        ProgramMap.Entry video = map.video().orElse(null);
        if (video != null && video.pid() != videoPid) {
            byPid[videoPid] = null;
            videoPid = video.pid();
        }
        List<ProgramMap.Entry> audio = map.audio();
        for (ProgramMap.Entry entry : map.entries()) {
            if (entry.isEncrypted()) {
                throw new DamagedMediaException("its samples are encrypted (SAMPLE-AES)");
            }
            int track = entry.equals(video)
                    ? VIDEO
                    : entry.isAudio() && audio.indexOf(entry) < MAX_AUDIO_TRACKS ? audio.indexOf(entry) : UNLISTED;
            ignored.set(entry.pid(), track == UNLISTED);
            if (track == UNLISTED) {
                otherTracks.add(entry.kind());
                continue;
            }
            ElementaryStream stream = byPid[entry.pid()];
            if (stream == null
                    || (stream.entry != null
                            && stream.entry.config().streamType()
                                    != entry.config().streamType())) {
                stream = open(entry.pid(), new byte[0]);
            }
            stream.entry = entry;
            stream.track = track;
        }
    }

    private ElementaryStream open(int pid, byte[] buffer) throws DamagedMediaException {
        if (streams.size() >= MAX_STREAMS) {
            throw new DamagedMediaException("its program tables change over " + MAX_STREAMS + " times");
        }
        ElementaryStream stream = new ElementaryStream(new PesReader(buffer, this::unwrap));
        byPid[pid] = stream;
        streams.add(stream);
        return stream;
    }

    private long unwrap(long timestamp) {
        reference = OptionalLong.of(reference.orElse(timestamp));
        return reference.getAsLong() + Ticks.between(reference.getAsLong(), timestamp);
    }

    private Media media() throws DamagedMediaException {
        if (!tables.hasSeveralPrograms()) {
            streams.forEach(this::adoptIfUnlisted);
        }
        VideoCodec codec = null;
        List<Frame> frames = new ArrayList<>();
        Bytes videoHead = Bytes.EMPTY;
        List<AudioTrack> audio = new ArrayList<>();
        for (ElementaryStream stream : streams) {
            ProgramMap.Entry entry = stream.entry;
            if (entry != null && stream.track == VIDEO) {
                VideoCoding coding = new VideoCoding(
                        entry.config(), VideoFormat.of(entry.videoCodec().orElseThrow(), 0, 0));
                VideoFramer.Result found = VideoFramer.split(coding, stream.pes.bytes(), stream.pes.marks());
                if (frames.isEmpty()) {
                    codec = coding.codec();
                    videoHead = found.head();
                }
                frames.addAll(found.frames());
            } else if (entry != null) {
                while (audio.size() <= stream.track) {
                    audio.add(AudioTrack.EMPTY);
                }
                audio.set(stream.track, joined(audio.get(stream.track), audioTrack(entry, stream.pes)));
            }
        }
        if (codec == null && audio.isEmpty() && otherTracks.isEmpty()) {
            throw new DamagedMediaException(
                    "its transport stream has no program table, and no video or audio that can be told without one");
        }
        return new Media(0, codec, frames, videoHead, audio, otherTracks);
    }

    /** Where the tables are in an earlier segment, or leave a track out, its first bytes tell what it is. */
    private void adoptIfUnlisted(ElementaryStream stream) {
        int kind = stream.pes.streamId() & 0xF0;
        boolean isVideo = kind == 0xE0;
        if (stream.entry != null
                || stream.pes.marks().isEmpty()
                || (!isVideo && kind != 0xC0)
                || streams.stream().anyMatch(other -> other.entry != null && (other.track == VIDEO) == isVideo)) {
            return;
        }
        Bytes start = stream.pes.bytes().from(stream.pes.marks().get(0).offset());
        TrackConfig.Ts config = isVideo ? guessVideo(start) : Aac.header(start, 0) == null ? null : TrackConfig.Ts.ADTS;
        if (config != null) {
            stream.entry = new ProgramMap.Entry(NULL_PID, config);
            stream.track = isVideo ? VIDEO : 0;
        }
    }

    private static TrackConfig.@Nullable Ts guessVideo(Bytes start) {
        if (AccessUnit.beginsWithDelimiter(VideoCodec.H264, start)) {
            return TrackConfig.Ts.H264;
        }
        return AccessUnit.beginsWithDelimiter(VideoCodec.HEVC, start) ? TrackConfig.Ts.HEVC : null;
    }

    private static AudioTrack audioTrack(ProgramMap.Entry entry, PesReader pes) throws DamagedMediaException {
        Bytes bytes = pes.bytes();
        List<PesReader.Mark> marks = pes.marks();
        if (entry.config().streamType() == TrackConfig.Ts.ADTS.streamType()) {
            AudioTrack track = AdtsReader.read(entry.language(), bytes, marks);
            if (!track.frames().isEmpty() || marks.size() < 2) {
                return track;
            }
        }
        // Some muxers list other codecs as ADTS. ffmpeg then goes by the content.
        AudioFormat format = AudioFormat.of(entry.config());
        List<AudioFrame> packets = IntStream.range(0, marks.size())
                .mapToObj(i -> new AudioFrame(
                        marks.get(i).pts(),
                        format,
                        bytes.slice(
                                marks.get(i).offset(),
                                i + 1 < marks.size() ? marks.get(i + 1).offset() : bytes.length())))
                .filter(packet -> packet.data().length() > 0)
                .toList();
        return new AudioTrack(
                entry.language(),
                packets,
                bytes.slice(0, marks.isEmpty() ? 0 : marks.get(0).offset()),
                Bytes.EMPTY);
    }

    private static AudioTrack joined(AudioTrack first, AudioTrack second) {
        if (first.frames().isEmpty() || second.frames().isEmpty()) {
            return first.frames().isEmpty() ? second : first;
        }
        return new AudioTrack(
                first.language(),
                Stream.concat(first.frames().stream(), second.frames().stream()).toList(),
                first.head(),
                second.tail());
    }
}
