package aircheck.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.ColorFormat;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.HdrMetadata;
import aircheck.media.codec.NalUnit;
import aircheck.media.codec.PixelAspect;
import aircheck.media.codec.Sei;
import aircheck.media.codec.TrackConfig;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoCoding;
import aircheck.media.codec.VideoFormat;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What one sample entry of an MP4 says of its samples (ISO 14496-12 8.5.2). */
sealed interface SampleEntry {
    int VISUAL_FIELDS = 78;
    int AUDIO_FIELDS = 28;

    /** @param lengthSize how many bytes give the length of each NAL unit */
    record Video(VideoCoding coding, int lengthSize, List<NalUnit> parameterSets) implements SampleEntry {}

    record Audio(AudioFormat format) implements SampleEntry {}

    /** ISO 14496-15 5.3.3.1 and 8.3.3.1. */
    static Video video(Box entry, int rotation) {
        Map<String, Box> boxes = new HashMap<>();
        entry.children(VISUAL_FIELDS).forEach(box -> boxes.putIfAbsent(box.type(), box));
        VideoCodec codec = boxes.containsKey("avcC")
                ? VideoCodec.H264
                : boxes.containsKey("hvcC") ? VideoCodec.HEVC : VideoCodec.OTHER;
        List<NalUnit> sets = new ArrayList<>();
        int lengthSize = 0;
        if (codec == VideoCodec.H264) {
            ByteBuffer fields = requireNonNull(boxes.get("avcC")).fields();
            Box.skip(fields, 4);
            lengthSize = (fields.get() & 3) + 1;
            takeSets(codec, fields, fields.get() & 0x1F, sets);
            takeSets(codec, fields, fields.get() & 0xFF, sets);
        } else if (codec == VideoCodec.HEVC) {
            ByteBuffer fields = requireNonNull(boxes.get("hvcC")).fields();
            Box.skip(fields, 21);
            lengthSize = (fields.get() & 3) + 1;
            for (int arrays = fields.get() & 0xFF; arrays > 0; arrays--) {
                Box.skip(fields, 1);
                takeSets(codec, fields, fields.getChar(), sets);
            }
        }
        ByteBuffer size = entry.fields();
        Box.skip(size, 24);
        VideoFormat declared = declared(VideoFormat.of(codec, size.getChar(), size.getChar()), boxes)
                .withRotation(rotation);
        // ffmpeg puts the HDR messages among the parameter sets.
        HdrMetadata hdr = declared.hdr().completedBy(Sei.hdr(Sei.of(new AccessUnit(codec, sets, Bytes.EMPTY))));
        return new Video(
                new VideoCoding(new TrackConfig.Mp4(entry.copy()), declared.withColor(declared.color(), hdr)),
                lengthSize,
                sets);
    }

    /** Walks the descriptors of ISO 14496-1 7.2.6 down to the decoder's own. */
    static Audio audio(Box entry) throws DamagedMediaException {
        AudioFormat foreign = AudioFormat.of(new TrackConfig.Mp4(entry.copy()));
        Optional<Box> descriptors = entry.children(AUDIO_FIELDS).stream()
                .filter(box -> box.type().equals("esds"))
                .findFirst();
        if (descriptors.isEmpty()) {
            return new Audio(foreign);
        }
        ByteBuffer fields = descriptors.get().fields();
        Box.skip(fields, 4);
        descriptorLength(fields);
        Box.skip(fields, 2);
        int flags = fields.get();
        Box.skip(fields, (flags & 0x80) != 0 ? 2 : 0);
        Box.skip(fields, (flags & 0x40) != 0 ? fields.get() & 0xFF : 0);
        Box.skip(fields, (flags & 0x20) != 0 ? 2 : 0);
        descriptorLength(fields);
        int objectType = fields.get();
        if (objectType != 0x40 && objectType != 0x67) {
            return new Audio(foreign);
        }
        Box.skip(fields, 12);
        return new Audio(Aac.format(Box.take(fields, descriptorLength(fields))).orElse(foreign));
    }

    private static VideoFormat declared(VideoFormat size, Map<String, Box> boxes) {
        Function<String, Bytes> body =
                type -> Optional.ofNullable(boxes.get(type)).map(Box::body).orElse(Bytes.EMPTY);
        ByteBuffer aspect = ByteBuffer.wrap(Arrays.copyOf(body.apply("pasp").toArray(), 8));
        ByteBuffer color = ByteBuffer.wrap(Arrays.copyOf(body.apply("colr").toArray(), 11));
        boolean coded = new String(color.array(), 0, 3, ISO_8859_1).equals("ncl");
        return size.withSize(size.width(), size.height(), PixelAspect.of(aspect.getInt(0), aspect.getInt(4)))
                .withColor(
                        coded
                                ? ColorFormat.of(
                                        color.get(10) < 0, color.getChar(4), color.getChar(6), color.getChar(8))
                                : ColorFormat.UNTAGGED,
                        HdrMetadata.of(body.apply("mdcv"), body.apply("clli")));
    }

    private static void takeSets(VideoCodec codec, ByteBuffer fields, int count, List<NalUnit> sets) {
        for (int i = 0; i < count; i++) {
            sets.addAll(AccessUnit.split(
                    codec, Bytes.concat(List.of(NalUnit.START_CODE, Box.take(fields, fields.getChar())))));
        }
    }

    private static int descriptorLength(ByteBuffer fields) {
        Box.skip(fields, 1);
        int length = 0;
        int part = 0x80;
        for (int i = 0; i < 4 && (part & 0x80) != 0; i++) {
            part = fields.get();
            length = (length << 7) | (part & 0x7F);
        }
        return length;
    }
}
