package aircheck.service.state;

import aircheck.archive.DurableFiles;
import aircheck.service.http.Problem;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A short list that an API changes, kept in a JSON file. A damaged file is reported, and never written over. */
public final class StoredList<T> {
    private static final int VERSION = 1;
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(SerializationFeature.INDENT_OUTPUT)
            .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

    private final Path file;
    private final @Nullable String problem;
    private volatile List<T> items = List.of();

    public StoredList(Path file, Class<T> type) {
        this.file = file;
        String found = null;
        try {
            items = Files.exists(file) ? read(file, type) : List.of();
        } catch (IOException | RuntimeException damaged) {
            found = file + " cannot be read; correct or delete it, then restart";
        }
        problem = found;
    }

    public List<T> items() {
        return items;
    }

    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    public synchronized void add(T item) {
        replace(Stream.concat(items.stream(), Stream.of(item)).toList());
    }

    /** Returns whether there was any. */
    public synchronized boolean removeIf(Predicate<T> unwanted) {
        List<T> rest = items.stream().filter(unwanted.negate()).toList();
        if (rest.size() == items.size()) {
            return false;
        }
        replace(rest);
        return true;
    }

    /** Changes nothing unless it can be saved. */
    public synchronized void replace(List<T> next) {
        if (problem != null) {
            throw Problem.of(409, problem).exception();
        }
        try {
            DurableFiles.replace(
                    file,
                    JSON.writeValueAsBytes(
                            JSON.createObjectNode().put("version", VERSION).putPOJO("items", next)));
        } catch (IOException failed) {
            throw Problem.of(507, "The change could not be saved, so it was not made: " + failed.getMessage())
                    .exception();
        }
        items = next;
    }

    private static <T> List<T> read(Path file, Class<T> type) throws IOException {
        JsonNode root = JSON.readTree(Files.readAllBytes(file));
        if (root.path("version").asInt() != VERSION || !root.path("items").isArray()) {
            throw new IOException("unknown version");
        }
        return List.copyOf(JSON.readerForListOf(type).<List<T>>readValue(root.get("items")));
    }
}
