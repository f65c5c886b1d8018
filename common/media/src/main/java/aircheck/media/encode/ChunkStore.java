package aircheck.media.encode;

import aircheck.archive.DurableFiles;
import aircheck.media.codec.DamagedMediaException;
import aircheck.media.container.Frame;
import aircheck.media.plan.Chunk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Holds finished chunks until they have been used. Checkpoints stay after that, for a render that is run again. */
final class ChunkStore {
    private final Path folder;
    private final boolean checkpoints;
    /** Edges, so that a plain cut needs no disk; and chunks that lack frames, which must not outlive this run. */
    private final Map<String, byte[]> inMemory = new ConcurrentHashMap<>();

    ChunkStore(Path folder, boolean checkpoints) {
        this.folder = folder;
        this.checkpoints = checkpoints;
    }

    boolean has(String name) {
        return checkpoints && Files.exists(file(name));
    }

    void write(String name, Chunk chunk, byte[] encoded, boolean whole) throws IOException {
        if (!whole || (!checkpoints && chunk.kind() == Chunk.Kind.EDGE)) {
            inMemory.put(name, encoded);
        } else if (checkpoints) {
            DurableFiles.replace(file(name), encoded);
        } else {
            Files.createDirectories(folder);
            Files.write(file(name), encoded);
        }
    }

    List<Frame> read(String name, Chunk chunk) throws IOException {
        byte[] held = inMemory.get(name);
        if (held != null) {
            return ChunkEncoder.read(chunk, held.clone());
        }
        try {
            return ChunkEncoder.readWhole(chunk, Files.readAllBytes(file(name)));
        } catch (DamagedMediaException damaged) {
            Files.delete(file(name));
            throw new IOException("a chunk was damaged on the disk; it will be made again the next time", damaged);
        }
    }

    void release(String name) throws IOException {
        if (inMemory.remove(name) == null && !checkpoints) {
            Files.deleteIfExists(file(name));
        }
    }

    private Path file(String name) {
        return folder.resolve("chunk-" + name);
    }
}
