package aircheck.media.output;

import static java.util.Objects.requireNonNull;

import aircheck.media.codec.NalUnit;
import aircheck.media.codec.ParameterSetTable;
import aircheck.media.codec.ParameterSets;
import aircheck.media.codec.VideoCodec;
import aircheck.media.container.Frame;
import aircheck.media.encode.ChunkScheduler;
import aircheck.media.plan.Chunk;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parameter sets of an MP4's header. One that is streamed must also have those of frames that are not yet made. */
public final class SampleEntrySets {
    /** An encoder's sets depend only on its settings. */
    private static final Cache<Chunk, ParameterSets> OF_ENCODERS =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(64).build();

    private final ParameterSetTable table;
    private final List<Chunk> samples = new ArrayList<>();
    private @Nullable ChunkScheduler chunks;

    /** @param footage the sets that are known to come, which keep their ids where they can */
    public SampleEntrySets(VideoCodec codec, List<ParameterSets> footage) {
        table = new ParameterSetTable(codec);
        footage.forEach(table::admits);
    }

    /** Whether footage with these sets can be copied. */
    public boolean admits(ParameterSets sets) {
        return table.admits(sets);
    }

    /** Gets ready for a header that goes out first, by having one frame made with each of the encoder's settings. */
    public void foresee(List<Chunk> sampleChunks, ChunkScheduler scheduler) throws IOException {
        table.closeToFootage();
        chunks = scheduler;
        for (Chunk sample : sampleChunks) {
            ParameterSets known = OF_ENCODERS.getIfPresent(sample);
            if (known == null) {
                scheduler.add(sample);
                samples.add(sample);
            } else {
                table.require(known);
            }
        }
    }

    ParameterSetTable table() {
        return table;
    }

    List<NalUnit> seal() throws IOException {
        for (Chunk sample : samples) {
            for (Frame frame : requireNonNull(chunks).take(sample)) {
                OF_ENCODERS.put(sample, frame.ownParameterSets());
                table.require(frame.ownParameterSets());
            }
        }
        table.seal();
        return table.units();
    }
}
