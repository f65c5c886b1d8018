package aircheck.cutter.production;

import aircheck.archive.DurableFiles;
import aircheck.archive.SegmentIndex;
import aircheck.cutter.assets.Assets;
import aircheck.cutter.database.Database;
import aircheck.cutter.node.CutterSettings;
import aircheck.media.Progress;
import aircheck.media.Render;
import aircheck.media.Workspace;
import aircheck.media.encode.Encoder;
import aircheck.media.encode.EncoderPool;
import aircheck.media.input.Inputs;
import aircheck.media.process.ProgressMonitor;
import aircheck.model.edit.Edit;
import aircheck.service.NodeSettings;
import jakarta.inject.Singleton;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Gives renders what they work with on this node. Through it an edit reaches the archive, assets and public addresses alone. */
@Singleton
public final class Renders {
    private final SegmentIndex index;
    private final EncoderPool pool;
    private final Inputs inputs;

    Renders(JobFootage footage, EncoderPool pool, Database database, Assets assets) {
        index = footage.index();
        this.pool = pool;
        inputs = Inputs.guarded((place, src, spare) -> {
            if (!Files.exists(spare)) {
                DurableFiles.replace(
                        spare,
                        database.call(
                                () -> assets.content(assets.require(place, src)).orElseThrow()));
            }
            return spare;
        });
    }

    @Singleton
    static EncoderPool pool(NodeSettings node, CutterSettings settings) {
        return new EncoderPool(
                node.renderWorkers().orElseGet(EncoderPool::usualWorkers),
                settings.hardwareEncoding() ? Encoder.HARDWARE : List.of());
    }

    public Render open(
            Edit edit, Render.Options options, Path folder, ProgressMonitor monitor, Consumer<Progress> listener) {
        return new Render(edit, options, workspace(folder, true, monitor), listener);
    }

    Workspace workspace(Path folder, boolean checkpoints, ProgressMonitor monitor) {
        return new Workspace(index, inputs, pool, folder, checkpoints, line -> {}, monitor);
    }
}
