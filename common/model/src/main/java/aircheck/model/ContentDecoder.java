package aircheck.model;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Undoes a body's {@code Content-Encoding} (RFC 9110 8.4) as the bytes come. Servers pack without being asked. They
 * also put values such as {@code UTF-8} there, which are passed over.
 */
public final class ContentDecoder implements AutoCloseable {
    private static final int MAX_LAYERS = 2;

    @FunctionalInterface
    public interface Sink {
        void write(ByteBuffer bytes) throws IOException;
    }

    /** A body that cannot be unpacked. The message goes on from the server's name. */
    public static final class PackingException extends IOException {
        private static final long serialVersionUID = 1;

        PackingException(String message) {
            super(message);
        }
    }

    /** The outermost first. */
    private final List<PackedLayer> layers;

    private final Sink input;

    /** @param maxInnerBytes what an outer layer may unpack to. The sink must bound the rest, by throwing. */
    public ContentDecoder(List<String> headerValues, long maxInnerBytes, Sink sink) throws PackingException {
        List<String> codings = headerValues.stream()
                .flatMap(value -> Stream.of(value.toLowerCase(Locale.ROOT).split(",", -1)))
                .map(String::strip)
                .filter(coding -> coding.matches("(x-)?(gzip|compress)|deflate|br|zstd"))
                .toList();
        if (codings.size() > MAX_LAYERS) {
            throw new PackingException("packed its answer more than " + MAX_LAYERS + " times over");
        }
        PackedLayer[] made = new PackedLayer[codings.size()];
        Sink next = sink;
        for (int i = 0; i < made.length; i++) {
            String coding = codings.get(i);
            if (!coding.matches("(x-)?gzip|deflate")) {
                throw new PackingException(
                        "sent Content-Encoding " + coding + " unasked; only gzip and deflate can be unpacked");
            }
            PackedLayer layer = new PackedLayer(coding.endsWith("gzip"), i == 0 ? Long.MAX_VALUE : maxInnerBytes, next);
            made[made.length - 1 - i] = layer;
            next = layer::write;
        }
        layers = List.of(made);
        input = next;
    }

    /** Whether the header says that the body is packed. */
    public boolean isLabelled() {
        return !layers.isEmpty();
    }

    /** Whether the body was packed indeed, and so has shown where it ends. */
    public boolean hasUnpacked() {
        return layers.stream().anyMatch(PackedLayer::isComplete);
    }

    public void write(ByteBuffer bytes) throws IOException {
        input.write(bytes);
    }

    /** Throws if the body has broken off. */
    public void finish() throws IOException {
        for (PackedLayer layer : layers) {
            layer.finish();
        }
    }

    @Override
    public void close() {
        layers.forEach(PackedLayer::close);
    }
}
