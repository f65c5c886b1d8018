package aircheck.media.container;

import aircheck.media.codec.Bytes;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.TrackConfig;
import aircheck.media.codec.VideoCoding;
import aircheck.media.codec.VideoFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some frames of one track as a small file for ffmpeg to decode, free of whatever was odd about their segment.
 *
 * @param demuxer ffmpeg's name for the container
 */
public record TrackFile(String demuxer, Bytes content) {
    /** @param frames at least one, all of one coding, and none timed below zero */
    public static TrackFile ofVideo(List<Frame> frames) throws IOException {
        VideoCoding coding = frames.get(0).coding();
        if (coding.codec().hasNalUnits() || !(coding.config() instanceof TrackConfig.Mp4 entry)) {
            return new TrackFile("mpegts", Bytes.of(TsWriter.segment(frames, List.of())));
        }
        long lead =
                frames.stream().mapToLong(frame -> frame.dts() - frame.pts()).reduce(0, Math::max);
        return mp4(
                entry,
                coding.declared().withRotation(0),
                frames.stream()
                        .map(frame -> new Mp4Writer.Sample(
                                frame.dts() - lead,
                                frame.pts() - frame.dts() + lead,
                                0,
                                frame.isKey(),
                                List.of(frame.data())))
                        .toList());
    }

    /** @param frames at least one, all of one format, and none timed below zero */
    public static TrackFile ofAudio(List<AudioFrame> frames) throws IOException {
        if (!(frames.get(0).format().foreign() instanceof TrackConfig.Mp4 entry)) {
            return new TrackFile("mpegts", Bytes.of(TsWriter.segment(List.of(), frames)));
        }
        return mp4(
                entry,
                null,
                frames.stream()
                        .map(frame -> new Mp4Writer.Sample(frame.pts(), 0, 0, true, List.of(frame.data())))
                        .toList());
    }

    /** ffmpeg's arguments to read it, with its own times and as it is stored. */
    public List<String> arguments(String path) {
        return List.of("-noautorotate", "-f", demuxer, "-i", path);
    }

    private static TrackFile mp4(TrackConfig.Mp4 entry, @Nullable VideoFormat video, List<Mp4Writer.Sample> samples)
            throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Mp4Writer writer = new FragmentedMp4Writer(
                out,
                () -> new Mp4Header(
                        List.of(new Mp4Header.Track(Ticks.PER_SECOND, entry.sampleEntry(), video, "", 0)),
                        Mp4Metadata.NONE));
        long duration = 1;
        for (int i = 0; i < samples.size(); i++) {
            Mp4Writer.Sample sample = samples.get(i);
            duration = i + 1 < samples.size() ? Math.max(1, samples.get(i + 1).dts() - sample.dts()) : duration;
            writer.write(0, sample.lasting(duration));
        }
        writer.finish();
        return new TrackFile("mp4", Bytes.of(out.toByteArray()));
    }
}
