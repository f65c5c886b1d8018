package aircheck.cutter.production;

import static java.util.Objects.requireNonNull;

import aircheck.archive.DurableFiles;
import aircheck.cutter.database.Database;
import aircheck.cutter.events.Event;
import aircheck.cutter.events.State;
import aircheck.media.Scratch;
import aircheck.model.JsonInput;
import aircheck.model.Problems;
import aircheck.service.NodeSettings;
import aircheck.service.state.ScratchSpace;
import jakarta.inject.Singleton;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;

/** The folders in which videos are made. One outlives a failure or a restart, so that an upload can go on with the same file. */
@Singleton
public final class Workshop {
    /** With less, a cut would only fail, and use up an attempt that another node could have had. */
    private static final long LEAST_ROOM = 16 << 20;

    /** Work that has rested for longer waits for its job to be taken again, so it must not keep that from happening. */
    private static final Duration IN_USE_FOR = Duration.ofMinutes(1);

    private final Path root;
    private final File disk;
    private final ScratchSpace scratchSpace;
    private final Clock clock;
    private final Database database;

    Workshop(NodeSettings node, Database database, Clock clock) throws IOException {
        root = node.data().resolve("cutter/work").toAbsolutePath();
        disk = Files.createDirectories(node.data()).toFile();
        scratchSpace = new ScratchSpace(node.data(), node.data());
        this.clock = clock;
        this.database = database;
        DurableFiles.deleteTree(root.resolveSibling("scratch"));
    }

    /** The work in progress may need as much again, and recording needs what is left. */
    public boolean hasRoom() {
        return disk.getUsableSpace()
                >= LEAST_ROOM + scratchSpace.bytesInUseSince(clock.instant().minus(IN_USE_FOR));
    }

    public Scratch scratch() throws IOException {
        return Scratch.in(root.resolveSibling("scratch"));
    }

    /** Each submission of an event has its own. */
    Path folder(Event event) {
        return root.resolve(event.id + "_" + requireNonNull(event.editTime).toEpochMilli());
    }

    /** Removes what no job will come back for. */
    public void sweep(Predicate<UUID> running) throws IOException {
        for (Path folder : DurableFiles.list(root)) {
            Optional<UUID> id = new Problems()
                    .attempt(() -> JsonInput.uuid(
                            "folder", folder.getFileName().toString().replaceFirst("_.*", "")));
            if (id.isPresent() && !running.test(id.get()) && !isAwaited(id.get(), folder)) {
                DurableFiles.deleteTree(folder);
            }
        }
    }

    private boolean isAwaited(UUID id, Path folder) {
        return database.call(() -> Event.<Event>findByIdOptional(id))
                .filter(event -> (event.state == State.EDITED || event.state == State.CLAIMED)
                        && folder(event).equals(folder))
                .isPresent();
    }
}
