package aircheck.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import aircheck.media.codec.Aac;
import aircheck.media.codec.AccessUnit;
import aircheck.media.codec.Bytes;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.SoundFormat;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What an init section says about one track.
 *
 * @param editTicks what its edit list adds to every time
 * @param defaults the duration and size of samples that give none
 */
record Mp4Track(long id, long timescale, long editTicks, Defaults defaults, Coding coding) {
    private static final int VISUAL_ENTRY_FIELDS = 78;
    private static final int SOUND_ENTRY_FIELDS = 28;

    record Defaults(long duration, long size) {}

    sealed interface Coding {}

    /** @param lengthSize how many bytes give the length of each NAL unit */
    record Video(VideoCodec codec, int lengthSize, Bytes parameterSets) implements Coding {}

    record Sound(SoundFormat format) implements Coding {}

    /** Empty for a track that is neither video nor sound. */
    static Optional<Mp4Track> parse(Box movie, Box track) throws DamagedMediaException {
        ByteBuffer handler = track.require("mdia/hdlr").fields();
        Box.skip(handler, 8);
        String kind = new String(take(handler, 4).toArray(), ISO_8859_1);
        if (!kind.equals("vide") && !kind.equals("soun")) {
            return Optional.empty();
        }
        List<Box> entries = track.require("mdia/minf/stbl/stsd").children(8);
        long id = track.require("tkhd").fieldAfterTimes();
        long timescale = track.require("mdia/mdhd").fieldAfterTimes();
        long movieTimescale = movie.require("mvhd").fieldAfterTimes();
        if (entries.isEmpty() || timescale == 0) {
            throw new DamagedMediaException("its MP4 describes a track incompletely");
        }
        Coding coding = kind.equals("vide") ? video(entries.get(0)) : new Sound(sound(entries.get(0)));
        long editTicks = track.find("edts/elst")
                .map(list -> editTicks(list, timescale, Math.max(1, movieTimescale)))
                .orElse(0L);
        return Optional.of(new Mp4Track(id, timescale, editTicks, defaults(movie, id), coding));
    }

    long ticks(long mediaTime) {
        return Ticks.rescale(mediaTime, timescale) + editTicks;
    }

    /** Empty edits delay the track; the first real one says where its media begins (8.6.6). */
    private static long editTicks(Box list, long timescale, long movieTimescale) {
        ByteBuffer fields = list.fields();
        boolean wide = fields.getInt() >>> 24 == 1;
        long delay = 0;
        for (int left = fields.getInt(); left > 0; left--) {
            long duration = wide ? fields.getLong() : Integer.toUnsignedLong(fields.getInt());
            long mediaTime = wide ? fields.getLong() : fields.getInt();
            Box.skip(fields, 4);
            if (mediaTime >= 0) {
                return delay - Ticks.rescale(mediaTime, timescale);
            }
            delay += Ticks.rescale(duration, movieTimescale);
        }
        return delay;
    }

    private static Defaults defaults(Box movie, long id) {
        for (Box extension : movie.find("mvex").map(box -> box.all("trex")).orElse(List.of())) {
            ByteBuffer fields = extension.fields();
            Box.skip(fields, 4);
            if (Integer.toUnsignedLong(fields.getInt()) == id) {
                Box.skip(fields, 4);
                return new Defaults(Integer.toUnsignedLong(fields.getInt()), Integer.toUnsignedLong(fields.getInt()));
            }
        }
        return new Defaults(0, 0);
    }

    /** ISO 14496-15 5.3.3.1 and 8.3.3.1. */
    private static Video video(Box entry) {
        for (Box config : entry.children(VISUAL_ENTRY_FIELDS)) {
            ByteBuffer fields = config.fields();
            List<Bytes> sets = new ArrayList<>();
            if (config.type().equals("avcC")) {
                Box.skip(fields, 4);
                int lengthSize = (fields.get() & 3) + 1;
                takeSets(fields, fields.get() & 0x1F, sets);
                takeSets(fields, fields.get() & 0xFF, sets);
                return new Video(VideoCodec.H264, lengthSize, Bytes.concat(sets));
            }
            if (config.type().equals("hvcC")) {
                Box.skip(fields, 21);
                int lengthSize = (fields.get() & 3) + 1;
                for (int arrays = fields.get() & 0xFF; arrays > 0; arrays--) {
                    Box.skip(fields, 1);
                    takeSets(fields, fields.getChar(), sets);
                }
                return new Video(VideoCodec.HEVC, lengthSize, Bytes.concat(sets));
            }
        }
        return new Video(VideoCodec.OTHER, 0, Bytes.EMPTY);
    }

    private static void takeSets(ByteBuffer fields, int count, List<Bytes> sets) {
        for (int i = 0; i < count; i++) {
            sets.addAll(List.of(AccessUnit.START_CODE, take(fields, fields.getChar())));
        }
    }

    /** Walks the descriptors of ISO 14496-1 7.2.6 down to the decoder's own. */
    private static SoundFormat sound(Box entry) throws DamagedMediaException {
        Optional<Box> descriptors = entry.children(SOUND_ENTRY_FIELDS).stream()
                .filter(box -> box.type().equals("esds"))
                .findFirst();
        if (descriptors.isEmpty()) {
            return SoundFormat.FOREIGN;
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
            return SoundFormat.FOREIGN;
        }
        Box.skip(fields, 12);
        return Aac.format(take(fields, descriptorLength(fields)));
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

    private static Bytes take(ByteBuffer fields, int count) {
        if (count > fields.remaining()) {
            throw new BufferUnderflowException();
        }
        byte[] taken = new byte[count];
        fields.get(taken);
        return Bytes.of(taken);
    }
}
