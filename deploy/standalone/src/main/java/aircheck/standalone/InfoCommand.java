package aircheck.standalone;

import static java.util.stream.Collectors.joining;

import aircheck.media.encode.Encoder;
import aircheck.media.encode.EncoderPool;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
        name = "info",
        description =
                "Shows what this machine can render with: ffmpeg, workers, hardware encoders, transitions and looks.")
final class InfoCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        EncoderPool pool = new EncoderPool(EncoderPool.usualWorkers(), Encoder.HARDWARE);
        EncoderPool.Info info = pool.info();
        System.out.println("ffmpeg:       " + info.ffmpeg());
        System.out.printf(
                Locale.ROOT,
                "Workers:      %d, for %d cores and %.1f GB of memory%n",
                info.workers(),
                info.cores(),
                (double) info.memoryBytes() / 1e9);
        System.out.println("Encoder:      "
                + pool.hardware()
                        .map(encoder -> encoder.name() + " for whole videos, otherwise software")
                        .orElse("software"));
        info.hardwareEncoders()
                .forEach(probed -> System.out.printf(
                        Locale.ROOT,
                        "  %-13s %s%n",
                        probed.name(),
                        probed.problem() == null ? "works" : "not usable: " + probed.problem()));
        System.out.println("Transitions:  " + String.join(", ", info.transitions()));
        System.out.println(
                "Looks:        " + info.looks().stream().map(Object::toString).collect(joining(", ")));
        return 0;
    }
}
