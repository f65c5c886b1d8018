package aircheck.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import aircheck.media.codec.Bytes;
import aircheck.media.codec.TrackConfig;
import aircheck.media.codec.VideoCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A program map table (ISO 13818-1 2.4.4.8): which packets hold which tracks. */
record ProgramMap(int number, List<Entry> entries) {
    private static final int PRIVATE = 0x06;
    private static final int REGISTRATION = 0x05;
    private static final int LANGUAGE = 0x0A;
    private static final Map<Integer, VideoCodec> VIDEO_TYPES = Map.of(
            0x1B,
            VideoCodec.H264,
            0x24,
            VideoCodec.HEVC,
            0x01,
            VideoCodec.MPEG2,
            0x02,
            VideoCodec.MPEG2,
            0x10,
            VideoCodec.OTHER,
            0x33,
            VideoCodec.OTHER,
            0x42,
            VideoCodec.OTHER,
            0xD1,
            VideoCodec.OTHER,
            0xEA,
            VideoCodec.OTHER);
    private static final Set<Integer> AUDIO_TYPES = Set.of(0x03, 0x04, 0x0F, 0x11, 0x2D, 0x81, 0x82, 0x87);
    private static final Set<Integer> SAMPLE_AES_TYPES = Set.of(0xC1, 0xC2, 0xCF, 0xDB);
    /** The descriptors of DVB for AC-3, E-AC-3 and DTS. */
    private static final List<Integer> AUDIO_DESCRIPTORS = List.of(0x6A, 0x7A, 0x7B);

    private static final Set<String> AUDIO_REGISTRATIONS =
            Set.of("Opus", "AC-3", "EAC3", "AC-4", "BSSD", "DTS1", "DTS2", "DTS3");

    record Entry(int pid, TrackConfig.Ts config) {
        Optional<VideoCodec> videoCodec() {
            return registration().equals("AV01")
                    ? Optional.of(VideoCodec.OTHER)
                    : Optional.ofNullable(VIDEO_TYPES.get(config.streamType()));
        }

        boolean isAudio() {
            return AUDIO_TYPES.contains(config.streamType())
                    || (config.streamType() == PRIVATE
                            && (AUDIO_REGISTRATIONS.contains(registration())
                                    || AUDIO_DESCRIPTORS.stream()
                                            .anyMatch(tag -> descriptor(tag).isPresent())));
        }

        boolean isEncrypted() {
            return SAMPLE_AES_TYPES.contains(config.streamType());
        }

        /** What it is, if it is not read. */
        OtherTrack kind() {
            boolean teletextOrSubtitles =
                    descriptor(0x56).isPresent() || descriptor(0x59).isPresent();
            return videoCodec().isPresent()
                    ? OtherTrack.VIDEO
                    : teletextOrSubtitles ? OtherTrack.SUBTITLES : OtherTrack.DATA;
        }

        String language() {
            return AudioTrack.language(text(LANGUAGE, 3));
        }

        private String registration() {
            return text(REGISTRATION, 4);
        }

        private String text(int tag, int length) {
            return descriptor(tag)
                    .filter(body -> body.length() >= length)
                    .map(body -> new String(body.slice(0, length).toArray(), ISO_8859_1))
                    .orElse("");
        }

        private Optional<Bytes> descriptor(int tag) {
            Bytes all = config.descriptors();
            for (int at = 0; at + 2 <= all.length(); at += 2 + all.at(at + 1)) {
                if (all.at(at) == tag) {
                    return Optional.of(all.slice(at + 2, Math.min(all.length(), at + 2 + all.at(at + 1))));
                }
            }
            return Optional.empty();
        }
    }

    /** @param section less its checksum, and at least 12 bytes long */
    static ProgramMap parse(Bytes section) {
        List<Entry> entries = new ArrayList<>();
        int at = 12 + ProgramTables.field(section, 10, 0xFFF);
        while (at + 5 <= section.length()) {
            int next = Math.min(section.length(), at + 5 + ProgramTables.field(section, at + 3, 0xFFF));
            entries.add(new Entry(
                    ProgramTables.field(section, at + 1, 0x1FFF),
                    new TrackConfig.Ts(section.at(at), section.slice(at + 5, next))));
            at = next;
        }
        return new ProgramMap(ProgramTables.field(section, 3, 0xFFFF), entries);
    }

    Optional<Entry> video() {
        return entries.stream().filter(entry -> entry.videoCodec().isPresent()).findFirst();
    }

    List<Entry> audio() {
        return entries.stream().filter(Entry::isAudio).toList();
    }
}
