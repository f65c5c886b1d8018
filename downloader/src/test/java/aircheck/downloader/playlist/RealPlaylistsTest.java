package aircheck.downloader.playlist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import aircheck.downloader.tracking.SegmentTracker;
import aircheck.downloader.tracking.Slot;
import aircheck.model.playlist.MasterPlaylist;
import aircheck.model.playlist.MediaPlaylist;
import aircheck.model.playlist.Playlist;
import aircheck.simulator.show.Samples;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every sample playlist is in one of these tables. */
class RealPlaylistsTest {
    private static final String MEDIA = """
            derived/bom-twitch-vod-2019 16 16
            media/aes-128 6 6
            media/apple-byte-range-map 100 100
            media/byte-range 17 17
            media/cue-out-in 62 26
            media/date-offset 4 4
            media/date-ranges 4 4
            media/date-time 2 2
            media/discontinuity-sequence 4 4
            media/discontinuity 9 9
            media/gap 13 11
            media/ll-byte-range 17 17
            media/ll-delta 4 4
            media/ll-parts 7 7
            media/map-and-key-changes 11 11
            media/map-changes 4 4
            media/no-segments 0 0
            media/scte35-daterange 7 3
            media/whitespace 4 4
            media/wowza-vod 522 522
            media/youtube-live-1 9 9
            media/youtube-live-2 13 13
            twitch-synthetic/fmp4-midroll 6 4
            twitch-synthetic/midroll-prefetch 7 4
            twitch/live-fmp4 15 15
            twitch/live-midroll-start 17 14
            twitch/live-preroll-boundary 19 3
            twitch/live-preroll-start 3 0
            twitch/live-ts 15 15
            twitch/vod-2015-muted 3365 3365
            twitch/vod-2015 2564 2564
            twitch/vod-2019 16 16
            """;
    private static final String MASTERS = """
            master/alternate-audio source hi/prog_index.m3u8 eng/prog_index.m3u8
            master/apple-fmp4 source v8/prog_index.m3u8 a1/prog_index.m3u8
            master/audio-groups-combined source hi2/prog_index.m3u8 eng/prog_index.m3u8
            master/audio-subtitles source video/10000kbit.m3u8 audio/surround/en/320kbit.m3u8
            master/brightcove source assetId=1824687660001&videoId=1824650741001 null
            master/content-steering source hi/video.m3u8 eng.m3u8
            master/crlf 720p ts.m3u8 null
            master/hevc-hdr source dolby_2160/prog_index.m3u8 null
            master/no-final-newline source 03.m3u8 A1.m3u8
            master/wowza source b2000000.m3u8?wowzasessionid=SCRUBBED null
            twitch/master-v1-vod-2016 source chunked/index-dvr.m3u8 null
            twitch/master-v1-vod source source.m3u8 null
            twitch/master-v1-vod audio_only audio_only.m3u8 null
            twitch/master-v2 source 1080p60.m3u8 null
            twitch/master-v2 480p30 480p,m3u8 null
            twitch/master-v2 360p 360p.m3u8 null
            """;
    private static final String DRM = "media/crlf";

    @BeforeEach
    void needSamples() {
        assumeTrue(Files.isDirectory(Samples.path("hls")), "the sample data is not here");
    }

    static Stream<Object[]> media() {
        return MEDIA.lines().map(line -> line.split(" ", -1));
    }

    static Stream<Object[]> masters() {
        return MASTERS.lines().map(line -> line.split(" ", -1));
    }

    @ParameterizedTest
    @MethodSource("media")
    void keepsTheShowAndDropsAdsAndGaps(String name, int listed, int wanted) throws IOException {
        List<Slot> slots = new SegmentTracker(null).read((MediaPlaylist) read(name), Instant.EPOCH);
        assertThat(slots).hasSize(listed).noneMatch(Slot::jumped);
        assertThat(slots).filteredOn(Slot::isWanted).hasSize(wanted);
    }

    @ParameterizedTest
    @MethodSource("masters")
    void choosesTheVariantAndItsSound(String name, String quality, String video, String sound) throws IOException {
        MasterPlaylist.Variant variant = ((MasterPlaylist) read(name)).choose(quality);
        assertThat(variant.address().toString()).endsWith(video);
        assertThat(String.valueOf(variant.sound())).endsWith(sound);
    }

    @Test
    void refusesDrmByName() {
        assertThatThrownBy(() -> read(DRM)).hasMessageContaining("DRM (Adobe Access)");
    }

    @Test
    void noSampleIsLeftOut() throws IOException {
        try (Stream<Path> files = Files.walk(Samples.path("hls"))) {
            assertThat(files.filter(Files::isRegularFile)
                            .map(file -> Samples.path("hls")
                                    .relativize(file)
                                    .toString()
                                    .replace(".m3u8", "")))
                    .isSubsetOf((MEDIA + MASTERS + DRM)
                            .lines()
                            .map(line -> line.split(" ", -1)[0])
                            .toList());
        }
    }

    private static Playlist read(String name) throws IOException {
        return Playlist.parse(
                Files.readAllBytes(Samples.path("hls/" + name + ".m3u8")), URI.create("http://host.test/index.m3u8"));
    }
}
