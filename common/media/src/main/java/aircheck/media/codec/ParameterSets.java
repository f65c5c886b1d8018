package aircheck.media.codec;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Remembers a stream's latest parameter sets, so that every keyframe can carry its own. */
public final class ParameterSets {
    private final VideoCodec codec;
    private Bytes sets = Bytes.EMPTY;
    private @Nullable VideoFormat format;

    public ParameterSets(VideoCodec codec) {
        this.codec = codec;
        format = codec == VideoCodec.OTHER ? VideoFormat.FOREIGN : null;
    }

    /** Null until a sequence parameter set has been seen. */
    public @Nullable VideoFormat format() {
        return format;
    }

    /** Takes note of the sets before a frame's first slice, and says whether they begin a sequence. */
    public boolean learn(Bytes frame) throws DamagedMediaException {
        List<Bytes> found = new ArrayList<>();
        VideoFormat described = null;
        int at = codec == VideoCodec.OTHER ? frame.length() : AccessUnit.nextUnit(frame, 0);
        while (at < frame.length() && !AccessUnit.isSlice(codec, AccessUnit.type(codec, frame.at(at)))) {
            int type = AccessUnit.type(codec, frame.at(at));
            int next = AccessUnit.nextUnit(frame, at);
            Bytes unit = frame.slice(at, next < frame.length() ? next - 3 : next);
            if (AccessUnit.isParameterSet(codec, type)) {
                found.addAll(List.of(AccessUnit.START_CODE, unit));
            }
            if (AccessUnit.isSequenceSet(codec, type)) {
                described = codec == VideoCodec.HEVC ? SequenceParameters.hevc(unit) : SequenceParameters.h264(unit);
            }
            at = next;
        }
        if (described != null) {
            format = described;
            sets = Bytes.concat(found);
        }
        return described != null;
    }

    /** The keyframe itself if it has parameter sets, or else a copy with the latest ones in front. */
    public Bytes complete(Bytes keyframe) throws DamagedMediaException {
        if (learn(keyframe)) {
            return keyframe;
        }
        int split = 0;
        if (AccessUnit.missingDelimiter(codec, keyframe).length() == 0) {
            split = Math.max(0, AccessUnit.nextUnit(keyframe, AccessUnit.nextUnit(keyframe, 0)) - 3);
        }
        return Bytes.concat(List.of(keyframe.slice(0, split), sets, keyframe.slice(split, keyframe.length())));
    }
}
