package aircheck.media.encode;

import aircheck.media.process.Ffmpeg;
import aircheck.model.Problems;
import aircheck.model.edit.Look;
import aircheck.model.edit.Transition;
import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What this machine can encode with, and the places for encoders that all its cuts and renders share. */
public final class EncoderPool {
    /** What x264 and a decoder need for 1080p, with room to spare. */
    private static final long BYTES_PER_WORKER = 600L << 20;

    /** @param problem why it cannot be used; null if it can */
    public record Probed(String name, @Nullable String problem) {}

    public record Info(
            String ffmpeg,
            int cores,
            long memoryBytes,
            int workers,
            List<Probed> hardwareEncoders,
            List<String> transitions,
            List<Look> looks) {}

    private static volatile List<String> transitions = List.of();

    private final int workers;
    private int taken;
    /** Those who wait for a place, in the order in which they get one. */
    private final List<Place> queue = new ArrayList<>();

    private final List<Encoder> candidates;
    private @Nullable List<Probed> probed;

    public EncoderPool(int workers, List<Encoder> candidates) {
        this.workers = workers;
        this.candidates = candidates;
    }

    /** One for each core, within half of the memory. Both follow a container's limits. */
    public static int usualWorkers() {
        return (int)
                Math.max(1, Math.min(Runtime.getRuntime().availableProcessors(), memoryBytes() / 2 / BYTES_PER_WORKER));
    }

    /** The types that the installed ffmpeg's xfade has. */
    public static List<String> transitions() {
        if (transitions.isEmpty()) {
            transitions = Pattern.compile("(?m)^ {5}(\\w+) +\\d+ ")
                    .matcher(ask("-h", "filter=xfade"))
                    .results()
                    .map(found -> found.group(1))
                    .toList();
        }
        return transitions;
    }

    public static void checkTransition(String place, Transition transition, Problems problems) {
        if (!transitions().contains(transition.type())) {
            problems.add(
                    place,
                    transition.type(),
                    "is not a transition that this ffmpeg has; there are " + String.join(", ", transitions()));
        }
    }

    public int workers() {
        return workers;
    }

    /** The best hardware encoder that works. */
    public Optional<Encoder> hardware() {
        return IntStream.range(0, candidates.size())
                .filter(i -> probed().get(i).problem() == null)
                .mapToObj(candidates::get)
                .findFirst();
    }

    /** The encoder of this name, if it works here. */
    public Optional<Encoder> encoder(String name) {
        return name.equals(Encoder.SOFTWARE.name())
                ? Optional.of(Encoder.SOFTWARE)
                : candidates.stream()
                        .filter(encoder -> encoder.name().equals(name) && probed().contains(new Probed(name, null)))
                        .findFirst();
    }

    public Info info() {
        return new Info(
                ask("-version").replaceFirst("(?s)ffmpeg version (\\S+).*", "$1"),
                Runtime.getRuntime().availableProcessors(),
                memoryBytes(),
                workers,
                probed(),
                transitions(),
                List.of(Look.values()));
    }

    /** Leave to run one encoder, until it is closed. */
    public final class Place implements AutoCloseable {
        private final boolean urgent;

        private Place(boolean urgent) {
            this.urgent = urgent;
        }

        @Override
        public void close() {
            synchronized (queue) {
                taken--;
                queue.notifyAll();
            }
        }
    }

    /** Waits for a place. Work that is short, and that someone waits for, goes before the rest. */
    public Place take(boolean urgent) throws InterruptedIOException {
        Place place = new Place(urgent);
        synchronized (queue) {
            queue.add(
                    urgent ? (int) queue.stream().filter(other -> other.urgent).count() : queue.size(), place);
            try {
                while (taken == workers || !queue.get(0).equals(place)) {
                    queue.wait();
                }
                taken++;
                return place;
            } catch (InterruptedException stopped) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("the wait for an encoder was interrupted");
            } finally {
                queue.remove(place);
                queue.notifyAll();
            }
        }
    }

    private synchronized List<Probed> probed() {
        if (probed == null) {
            probed = candidates.parallelStream()
                    .map(encoder -> new Probed(encoder.name(), encoder.probe().orElse(null)))
                    .toList();
        }
        return probed;
    }

    private static long memoryBytes() {
        return ((OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getTotalMemorySize();
    }

    private static String ask(String... arguments) {
        try (Ffmpeg ffmpeg = new Ffmpeg()) {
            return ffmpeg.text(List.of(arguments));
        } catch (IOException failed) {
            throw new UncheckedIOException(failed);
        }
    }
}
