package aircheck.media.container;

import aircheck.media.codec.Bytes;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoFormat;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The {@code moov} box (ISO 14496-12 8.2). */
public record Mp4Header(List<Track> tracks, Mp4Metadata metadata) {
    static final Bytes FILE_TYPE =
            new BoxWriter("ftyp").text("isom").u32(512).text("isomiso6mp41").build();

    private static final long MOVIE_TIMESCALE = Ticks.PER_SECOND;
    private static final long ONE = 0x10000;

    /**
     * @param video null for audio
     * @param firstShown the media time at which it begins to play, which is later than 0 where frames are reordered
     */
    public record Track(
            long timescale, Bytes sampleEntry, @Nullable VideoFormat video, String language, long firstShown) {}

    /** For a file whose samples come in fragments. */
    Bytes fragmented() {
        BoxWriter extensions = new BoxWriter("mvex");
        for (int id = 1; id <= tracks.size(); id++) {
            extensions.add(BoxWriter.full("trex", 0, 0).u32(id).u32(1).zeros(12).build());
        }
        return movie(tracks.stream().map(track -> new SampleTable()).toList(), 0, extensions.build());
    }

    /** @param dataStart where in the file the first sample is */
    Bytes indexed(List<SampleTable> tables, long dataStart) {
        return movie(tables, dataStart, Bytes.EMPTY);
    }

    private Bytes movie(List<SampleTable> tables, long dataStart, Bytes extensions) {
        long longest = IntStream.range(0, tracks.size())
                .mapToLong(i ->
                        Ticks.rescale(tables.get(i).duration(), tracks.get(i).timescale()))
                .max()
                .orElse(0);
        BoxWriter movie = new BoxWriter("moov")
                .add(BoxWriter.full("mvhd", 1, 0)
                        .zeros(16)
                        .u32(MOVIE_TIMESCALE)
                        .u64(longest)
                        .u32(ONE)
                        .u16(0x100)
                        .zeros(10)
                        .add(matrix(null))
                        .zeros(24)
                        .u32(tracks.size() + 1L)
                        .build());
        for (int i = 0; i < tracks.size(); i++) {
            movie.add(track(i, tables.get(i), dataStart));
        }
        return movie.add(extensions, metadata.box(longest == 0 ? Duration.ofDays(999) : Ticks.toDuration(longest)))
                .build();
    }

    private Bytes track(int index, SampleTable table, long dataStart) {
        Track track = tracks.get(index);
        VideoFormat video = track.video();
        long duration = Ticks.rescale(table.duration(), track.timescale());
        // Audio tracks are alternatives, of which the first plays.
        boolean enabled = video != null || tracks.subList(0, index).stream().allMatch(other -> other.video() != null);
        Bytes header = BoxWriter.full("tkhd", 1, enabled ? 3 : 2)
                .zeros(16)
                .u32(index + 1L)
                .u32(0)
                .u64(duration)
                .zeros(10)
                .u16(video == null ? 1 : 0)
                .u16(video == null ? 0x100 : 0)
                .u16(0)
                .add(matrix(video))
                .u32(
                        video == null
                                ? 0
                                : Math.round((double) ONE
                                        * video.width()
                                        * video.pixelAspect().ratio()))
                .u32(video == null ? 0 : ONE * video.height())
                .build();
        Bytes edits = track.firstShown() == 0
                ? Bytes.EMPTY
                : BoxWriter.of(
                        "edts",
                        BoxWriter.full("elst", 1, 0)
                                .u32(1)
                                .u64(duration)
                                .u64(track.firstShown())
                                .u32(ONE)
                                .build());
        int language = (track.language().isEmpty() ? "und" : track.language())
                .chars()
                .reduce(0, (packed, letter) -> (packed << 5) | (letter - 0x60));
        Bytes information = BoxWriter.of(
                "minf",
                video == null
                        ? BoxWriter.full("smhd", 0, 0).u32(0).build()
                        : BoxWriter.full("vmhd", 0, 1).zeros(8).build(),
                BoxWriter.of(
                        "dinf",
                        BoxWriter.full("dref", 0, 0)
                                .u32(1)
                                .add(BoxWriter.full("url ", 0, 1).build())
                                .build()),
                BoxWriter.of(
                        "stbl",
                        BoxWriter.full("stsd", 0, 0)
                                .u32(1)
                                .add(track.sampleEntry())
                                .build(),
                        table.boxes(dataStart)));
        return BoxWriter.of(
                "trak",
                header,
                edits,
                BoxWriter.of(
                        "mdia",
                        BoxWriter.full("mdhd", 1, 0)
                                .zeros(16)
                                .u32(track.timescale())
                                .u64(table.duration())
                                .u16(language)
                                .u16(0)
                                .build(),
                        BoxWriter.full("hdlr", 0, 0)
                                .u32(0)
                                .text(video == null ? "soun" : "vide")
                                .zeros(12)
                                .text(video == null ? "Audio" : "Video")
                                .u8(0)
                                .build(),
                        information));
    }

    /** It turns the picture, and moves it back into view. */
    private static Bytes matrix(@Nullable VideoFormat video) {
        double angle = video == null ? 0 : Math.toRadians(video.rotation());
        long cos = ONE * Math.round(Math.cos(angle));
        long sin = ONE * Math.round(Math.sin(angle));
        long width = video == null ? 0 : video.width();
        long height = video == null ? 0 : video.height();
        return new BoxWriter("")
                .u32(cos)
                .u32(sin)
                .u32(0)
                .u32(-sin)
                .u32(cos)
                .u32(0)
                .u32(Math.max(0, -cos) * width + Math.max(0, sin) * height)
                .u32(Math.max(0, -sin) * width + Math.max(0, -cos) * height)
                .u32(1L << 30)
                .body();
    }
}
