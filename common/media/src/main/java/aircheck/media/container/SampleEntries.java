package aircheck.media.container;

import static java.util.Comparator.comparing;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.ColorFormat;
import aircheck.media.codec.FieldOrder;
import aircheck.media.codec.HdrMetadata;
import aircheck.media.codec.NalUnit;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/** Writes the sample entries of an MP4 (ISO 14496-12 12.1.3 and 12.2.3). */
public final class SampleEntries {
    private SampleEntries() {}

    /** @param sets every parameter set that a sample uses, the main ones first; none for VP9 */
    public static Bytes video(VideoFormat format, List<NalUnit> sets) {
        ColorFormat color = format.color();
        BoxWriter entry = new BoxWriter(
                        format.codec() == VideoCodec.H264
                                ? "avc1"
                                : format.codec() == VideoCodec.HEVC ? "hvc1" : "vp09")
                .zeros(6)
                .u16(1)
                .zeros(16)
                .u16(format.width())
                .u16(format.height())
                .u32(72L << 16)
                .u32(72L << 16)
                .u32(0)
                .u16(1)
                .zeros(32)
                .u16(24)
                .u16(-1)
                .add(
                        format.codec() == VideoCodec.H264
                                ? avc(format, sets)
                                : format.codec() == VideoCodec.HEVC ? hevc(format, sets) : vp9(format))
                .add(new BoxWriter("pasp")
                        .u32(format.pixelAspect().width())
                        .u32(format.pixelAspect().height())
                        .build());
        if (color.isTagged() || color.fullRange()) {
            entry.add(new BoxWriter("colr")
                    .text("nclx")
                    .u16(color.primaries())
                    .u16(color.transfer())
                    .u16(color.matrix())
                    .u8(color.fullRange() ? 0x80 : 0)
                    .build());
        }
        if (format.isInterlaced()) {
            entry.add(new BoxWriter("fiel")
                    .u8(2)
                    .u8(format.fieldOrder() == FieldOrder.TOP_FIRST ? 1 : 6)
                    .build());
        }
        HdrMetadata hdr = format.hdr();
        return entry.add(optional("mdcv", hdr.masteringDisplay()), optional("clli", hdr.contentLight()))
                .build();
    }

    /** The descriptors are those of ISO 14496-1 7.2.6. */
    public static Bytes audio(AudioFormat format) {
        Bytes decoder = descriptor(
                4,
                new BoxWriter("")
                        .u8(0x40)
                        .u8(0x15)
                        .zeros(11)
                        .add(descriptor(5, Aac.config(format)))
                        .body());
        Bytes stream = descriptor(
                3,
                new BoxWriter("")
                        .zeros(3)
                        .add(decoder, descriptor(6, Bytes.ofHex("02")))
                        .body());
        int rate = format.decoded().sampleRate();
        return new BoxWriter("mp4a")
                .zeros(6)
                .u16(1)
                .zeros(8)
                .u16(format.decoded().channels())
                .u16(16)
                .zeros(4)
                .u16(rate > 0xFFFF ? 0 : rate)
                .u16(0)
                .add(BoxWriter.full("esds", 0, 0).add(stream).build())
                .build();
    }

    /** ISO 14496-15 5.3.3.1. Its profile and level must do for every set. */
    private static Bytes avc(VideoFormat format, List<NalUnit> sets) {
        List<Bytes> starts = sets.stream()
                .filter(NalUnit::isSps)
                .map(set -> set.unescaped(8))
                .toList();
        int profile = starts.stream().mapToInt(start -> start.at(1)).max().orElseThrow();
        BoxWriter box = new BoxWriter("avcC")
                .u8(1)
                .u8(profile)
                .u8(starts.stream().mapToInt(start -> start.at(2)).reduce(0xFF, (one, other) -> one & other))
                .u8(starts.stream().mapToInt(start -> start.at(3)).max().orElseThrow())
                .u8(0xFF)
                .u8(0xE0 | starts.size())
                .add(withLengths(sets, NalUnit::isSps))
                .u8((int) sets.stream().filter(NalUnit::isPps).count())
                .add(withLengths(sets, NalUnit::isPps));
        return (profile < 100
                        ? box
                        : box.u8(0xFC | format.chroma())
                                .u8(0xF8 | (format.bitDepth() - 8))
                                .u8(0xF8 | (format.bitDepth() - 8))
                                .u8(0))
                .build();
    }

    /** ISO 14496-15 8.3.3.1, with the profile, tier and level of the most demanding set. */
    private static Bytes hevc(VideoFormat format, List<NalUnit> sets) {
        List<Bytes> profiles = sets.stream()
                .filter(NalUnit::isSps)
                .map(set -> set.unescaped(32).slice(3, 15))
                .toList();
        BoxWriter box = new BoxWriter("hvcC")
                .u8(1)
                .add(Collections.max(profiles, comparing(profile -> profile.at(0)))
                        .slice(0, 11))
                .u8(profiles.stream().mapToInt(profile -> profile.at(11)).max().orElseThrow())
                .u16(0xF000)
                .u8(0xFC)
                .u8(0xFC | format.chroma())
                .u8(0xF8 | (format.bitDepth() - 8))
                .u8(0xF8 | (format.bitDepth() - 8))
                .u16(0)
                .u8(3)
                .u8(3);
        for (int type = 32; type <= 34; type++) {
            int wanted = type;
            box.u8(0x80 | type)
                    .u16((int) sets.stream().filter(set -> set.type() == wanted).count())
                    .add(withLengths(sets, set -> set.type() == wanted));
        }
        return box.build();
    }

    /** Always 4:2:0. */
    private static Bytes vp9(VideoFormat format) {
        ColorFormat color = format.color();
        return BoxWriter.full("vpcC", 1, 0)
                .u8(format.bitDepth() > 8 ? 2 : 0)
                .u8(51)
                .u8((format.bitDepth() << 4) | (color.fullRange() ? 1 : 0))
                .u8(color.primaries())
                .u8(color.transfer())
                .u8(color.matrix())
                .u16(0)
                .build();
    }

    private static Bytes withLengths(List<NalUnit> sets, Predicate<NalUnit> kind) {
        BoxWriter list = new BoxWriter("");
        sets.stream().filter(kind).forEach(set -> list.u16(set.bytes().length()).add(set.bytes()));
        return list.body();
    }

    private static Bytes optional(String type, String hex) {
        return hex.isEmpty() ? Bytes.EMPTY : BoxWriter.of(type, Bytes.ofHex(hex));
    }

    private static Bytes descriptor(int tag, Bytes body) {
        return new BoxWriter("").u8(tag).u8(body.length()).add(body).body();
    }
}
