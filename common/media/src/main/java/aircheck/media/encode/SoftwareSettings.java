package aircheck.media.encode;

import aircheck.media.codec.FieldOrder;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import aircheck.media.plan.Chunk;
import aircheck.media.process.Arguments;
import java.util.List;

/**
 * The settings of x264, x265 and libvpx. Nothing in their parameter sets is left for ffmpeg to guess from the input, so
 * that every chunk of one kind has the same ones, and an MP4's header can name them before the chunk is made.
 */
final class SoftwareSettings {
    private SoftwareSettings() {}

    static List<String> of(Chunk chunk) {
        VideoFormat format = chunk.format();
        if (format.codec() == VideoCodec.VP9) {
            return Arguments.of("-c:v libvpx-vp9 -deadline realtime -cpu-used 6 -row-mt 1 -crf 24 -b:v 0");
        }
        String quality = chunk.kind() == Chunk.Kind.EDGE ? "-preset ultrafast -crf 16" : "-preset veryfast -crf 17";
        String stated = ":fps=" + chunk.rate().frames() + "/" + chunk.rate().seconds()
                + (format.chroma() == 1 ? ":chromaloc=" + format.color().chromaLocation() : "");
        if (format.codec() == VideoCodec.HEVC) {
            return Arguments.of(
                    quality + " -c:v libx265 -x265-params log-level=error:bframes=0:open-gop=0:info=0:repeat-headers=1"
                            + stated);
        }
        String fields = !format.isInterlaced() ? "" : format.fieldOrder() == FieldOrder.TOP_FIRST ? ":tff=1" : ":bff=1";
        // High profile, because a container declares its first frames' profile for the whole file.
        // An id of their own keeps these parameter sets apart from the source's.
        return Arguments.of(quality + " -c:v libx264" + (format.isInterlaced() ? " -flags +ildct+ilme" : "")
                + " -x264-params 8x8dct=1:sync-lookahead=0:sps-id=7:stitchable=1:force-cfr=1:b-pyramid=normal:bframes="
                + Math.min(2, chunk.reorderDepth()) + stated + fields);
    }
}
