package aircheck.media.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.media.codec.AudioFormat;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoCoding;
import aircheck.media.codec.VideoFormat;
import aircheck.media.container.FragmentedMp4Writer;
import aircheck.media.container.IndexedMp4Writer;
import aircheck.media.container.Muxer;
import aircheck.media.container.TsWriter;
import aircheck.media.process.Arguments;
import aircheck.media.process.Ffmpeg;
import aircheck.model.ContentHash;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a video goes, and how it is put into its container on the way. */
public sealed interface Destination {
    /** Gives all the frames of a video to a muxer, and finishes it. */
    @FunctionalInterface
    interface Content {
        void writeTo(Muxer muxer) throws IOException;
    }

    /** Sends bytes that are a container already. */
    void copy(Ffmpeg.Feed bytes) throws IOException;

    /** @param sets for an MP4 of H.264 or HEVC */
    void write(OutputFormat format, @Nullable SampleEntrySets sets, Ffmpeg ffmpeg, Content content) throws IOException;

    /** An MP4 is fragmented, since its index cannot be written first. */
    record ToStream(OutputStream out) implements Destination {
        @Override
        public void copy(Ffmpeg.Feed bytes) throws IOException {
            bytes.writeTo(out);
        }

        @Override
        public void write(OutputFormat format, @Nullable SampleEntrySets sets, Ffmpeg ffmpeg, Content content)
                throws IOException {
            if (needsFfmpeg(format)) {
                remux(format, "frag_keyframe+delay_moov+default_base_moof", "pipe:1", ffmpeg, content, out);
            } else if (format.container() == Container.MP4) {
                content.writeTo(new Mp4Muxer(format, sets, header -> new FragmentedMp4Writer(out, header)));
            } else {
                VideoFormat video = format.video();
                content.writeTo(new TsWriter(
                        out,
                        video == null
                                ? null
                                : TsWriter.config(
                                        video.codec() == VideoCodec.HEVC ? VideoCoding.HEVC : VideoCoding.H264),
                        format.audio()));
            }
        }
    }

    /** The file appears only when it is whole. An MP4 has its index at the front. */
    record ToFile(Path file) implements Destination {
        @FunctionalInterface
        private interface Filling {
            void fill(Path partial, FileChannel channel) throws IOException;
        }

        @Override
        public void copy(Ffmpeg.Feed bytes) throws IOException {
            create((partial, channel) -> bytes.writeTo(Channels.newOutputStream(channel)));
        }

        @Override
        public void write(OutputFormat format, @Nullable SampleEntrySets sets, Ffmpeg ffmpeg, Content content)
                throws IOException {
            create((partial, channel) -> {
                if (needsFfmpeg(format)) {
                    remux(format, "faststart", "file:" + partial, ffmpeg, content, OutputStream.nullOutputStream());
                } else if (format.container() == Container.MP4) {
                    content.writeTo(new Mp4Muxer(
                            format, sets, header -> new IndexedMp4Writer(channel, format.expectedSamples(), header)));
                } else {
                    new ToStream(Channels.newOutputStream(channel)).write(format, sets, ffmpeg, content);
                }
            });
        }

        private void create(Filling filling) throws IOException {
            // One name for every attempt, so that one that was killed leaves nothing once another has ended.
            Path partial = file.toAbsolutePath()
                    .resolveSibling(".aircheck-"
                            + ContentHash.of(file.getFileName().toString().getBytes(UTF_8)) + ".part");
            try {
                Files.deleteIfExists(partial);
                try (FileChannel channel = FileChannel.open(
                        partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
                    filling.fill(partial, channel);
                    channel.force(true);
                }
                Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        }
    }

    private static boolean needsFfmpeg(OutputFormat format) {
        return format.opus() || format.container() == Container.MKV;
    }

    /** ffmpeg is given a fragmented MP4, whose header says all that the format does. */
    private static void remux(
            OutputFormat format, String mp4Flags, String path, Ffmpeg ffmpeg, Content content, OutputStream out)
            throws IOException {
        ffmpeg.run(
                Arguments.join(
                        Arguments.of("-f mp4 -i pipe:0 -map 0 -map_metadata:g -1 -c copy"),
                        format.opus() ? Arguments.of("-c:a libopus") : List.of(),
                        IntStream.range(0, format.opus() ? format.audio().size() : 0)
                                .boxed()
                                .flatMap(track ->
                                        opus(track, format.audio().get(track).format()).stream())
                                .toList(),
                        format.container() == Container.MP4 ? List.of("-movflags", mp4Flags) : List.of(),
                        List.of("-f", format.container().muxer(), "-y", path)),
                in -> content.writeTo(new Mp4Muxer(format, null, header -> new FragmentedMp4Writer(in, header))),
                out);
    }

    /** Opus has no layout with one speaker at the back. */
    private static List<String> opus(int track, AudioFormat format) {
        return Arguments.of("-b:a:" + track + " " + 80_000 * format.decoded().channels()
                + (format.channelLayout() == 4 ? " -filter:a:" + track + " aformat=channel_layouts=5.0" : ""));
    }
}
