package aircheck.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import aircheck.media.codec.DamagedMediaException;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoFormat;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What an init section says about one track.
 *
 * @param editTicks what its edit list adds to every time
 * @param defaults for samples that say nothing else
 */
record Mp4Track(
        long id, long timescale, long editTicks, Defaults defaults, String language, List<SampleEntry> entries) {
    private static final int MAX_ENTRIES = 16;

    /** @param entry which sample entry they have, counted from 1 */
    record Defaults(long entry, long duration, long size, long flags) {}

    /** Such as {@code vide} or {@code soun}. */
    static String handler(Box track) throws DamagedMediaException {
        ByteBuffer handler = track.require("mdia/hdlr").fields();
        Box.skip(handler, 8);
        return new String(Box.take(handler, 4).toArray(), ISO_8859_1);
    }

    /** For a track of video or audio. */
    static Mp4Track parse(Box movie, Box track) throws DamagedMediaException {
        List<Box> boxes = track.require("mdia/minf/stbl/stsd").children(8);
        long id = track.require("tkhd").fieldAfterTimes();
        long timescale = track.require("mdia/mdhd").fieldAfterTimes();
        long movieTimescale = movie.require("mvhd").fieldAfterTimes();
        if (boxes.isEmpty() || timescale == 0) {
            throw new DamagedMediaException("its MP4 describes a track incompletely");
        }
        List<SampleEntry> entries = new ArrayList<>();
        for (Box entry : boxes.subList(0, Math.min(MAX_ENTRIES, boxes.size()))) {
            if (entry.type().startsWith("enc")) {
                throw new DamagedMediaException("its samples are encrypted (DRM)");
            }
            entries.add(
                    handler(track).equals("vide")
                            ? SampleEntry.video(entry, rotation(track.require("tkhd")))
                            : SampleEntry.audio(entry));
        }
        long editTicks = track.find("edts/elst")
                .map(list -> editTicks(list, timescale, Math.max(1, movieTimescale)))
                .orElse(0L);
        return new Mp4Track(
                id, timescale, editTicks, defaults(movie, id), language(track.require("mdia/mdhd")), entries);
    }

    /** The first one, for a number that names none. */
    SampleEntry entry(long number) {
        return entries.get(number >= 1 && number <= entries.size() ? (int) number - 1 : 0);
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

    static Defaults defaults(Box movie, long id) {
        for (Box extension : movie.find("mvex").map(box -> box.all("trex")).orElse(List.of())) {
            ByteBuffer fields = extension.fields();
            Box.skip(fields, 4);
            if (Integer.toUnsignedLong(fields.getInt()) == id) {
                return new Defaults(
                        Integer.toUnsignedLong(fields.getInt()),
                        Integer.toUnsignedLong(fields.getInt()),
                        Integer.toUnsignedLong(fields.getInt()),
                        Integer.toUnsignedLong(fields.getInt()));
            }
        }
        return new Defaults(1, 0, 0, 0);
    }

    /** By the first row of the matrix (8.3.2). */
    private static int rotation(Box header) {
        ByteBuffer fields = header.fields();
        Box.skip(fields, fields.getInt() >>> 24 == 1 ? 48 : 36);
        int cos = fields.getInt();
        return VideoFormat.quarterTurn(Math.toDegrees(Math.atan2(fields.getInt(), cos)));
    }

    /** Three letters of five bits each (8.4.2). */
    private static String language(Box header) {
        ByteBuffer fields = header.fields();
        Box.skip(fields, fields.getInt() >>> 24 == 1 ? 28 : 16);
        int packed = fields.getChar();
        return AudioTrack.language(IntStream.of(10, 5, 0)
                .mapToObj(shift -> Character.toString(0x60 + ((packed >> shift) & 0x1F)))
                .collect(joining()));
    }
}
