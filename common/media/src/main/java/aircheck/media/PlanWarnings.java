package aircheck.media;

import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import aircheck.media.footage.FootageFormat;
import aircheck.media.footage.VideoFile;
import aircheck.media.footage.Warning;
import aircheck.media.plan.Canvas;
import aircheck.media.plan.Chunk;
import aircheck.media.plan.ColorLut;
import aircheck.media.plan.Plan;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** What is lost by the way in which a video is made, as against what is lost in reading its footage. */
final class PlanWarnings {
    private final Set<Warning> found = ConcurrentHashMap.newKeySet();

    Stream<Warning> stream() {
        return found.stream();
    }

    void note(FootageFormat footage, Canvas canvas) {
        VideoFormat own = footage.video();
        addIf(footage.hasCaptions() && canvas.format().codec() == VideoCodec.VP9, Warning.CAPTIONS_IN_WEBM);
        addIf(own != null && own.color().isHdr() && !canvas.format().color().isHdr(), Warning.TONE_MAPPED);
    }

    void note(FootageFormat footage, Plan plan, Materials materials) {
        addIf(materials.videos().values().stream().anyMatch(VideoFile::hasMoreTracks), Warning.FILE_TRACKS);
        addIf(
                footage.hasCaptions()
                        && plan.chunks().stream()
                                .anyMatch(chunk -> chunk.kind() == Chunk.Kind.RETIMED
                                        && !chunk.segments().isEmpty()),
                Warning.CAPTIONS_RETIMED);
        plan.chunks().forEach(this::note);
    }

    void note(Chunk chunk) {
        addIf(chunk.luts().stream().anyMatch(ColorLut::toneMaps), Warning.TONE_MAPPED);
    }

    private void addIf(boolean lost, Warning warning) {
        if (lost) {
            found.add(warning);
        }
    }
}
