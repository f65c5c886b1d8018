package aircheck.simulator.show;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a viewer of the numbered show gets from a file or a URL, as ffmpeg decodes it.
 *
 * @param numbers of the frames, as they are shown
 * @param times of the frames, in seconds
 * @param beeps when each one begins, on the same clock
 */
public record Viewing(
        List<Integer> numbers,
        List<Double> times,
        Set<String> sizes,
        List<Double> beeps,
        double soundSeconds,
        Set<Integer> sampleRates,
        List<String> complaints) {
    private static final int LISTENING_RATE = 8000;
    private static final int LOUD = 3000;
    private static final double EVEN_WITHIN = 0.002;
    private static final double IN_SYNC_WITHIN = 0.025;
    private static final double SAME_LENGTH_WITHIN = 0.07;
    // Newer versions of ffmpeg run the two filters on two threads, whose lines then break into each other and lose
    // their prefixes.
    private static final Pattern PICTURE = Pattern.compile(" pts: *(-?\\d+) (?:(?!pts:).)*? sar:\\S+ s:(\\d+x\\d+)");
    private static final Pattern SOUND = Pattern.compile(" pts:(-?\\d+) (?:(?!pts:).)*? rate:(\\d+) nb_samples");

    public static Viewing of(Object source) throws IOException {
        String bars = "settb=1/90000,showinfo=checksum=0,crop=iw:ih/20:0:ih/28,scale=" + Show.BITS
                + ":1:flags=area,format=gray";
        Path soundFile = Files.createTempFile("aircheck-sound", ".raw");
        try {
            List<String> arguments = new ArrayList<>(List.of("-copyts", "-i", source.toString()));
            String streams = Tool.run(List.of(
                            "ffprobe",
                            "-v",
                            "quiet",
                            "-show_entries",
                            "stream=codec_type",
                            "-of",
                            "csv",
                            source.toString()))
                    .text();
            if (streams.contains("video")) {
                arguments.addAll(List.of(
                        "-map",
                        "0:v:0",
                        "-vf",
                        bars,
                        "-fps_mode",
                        "passthrough",
                        "-enc_time_base",
                        "1:90000",
                        "-f",
                        "rawvideo",
                        "-"));
            }
            if (streams.contains("audio")) {
                arguments.addAll(List.of(
                        "-map",
                        "0:a:0",
                        "-af",
                        "ashowinfo,asetpts=N/SR/TB",
                        "-ac",
                        "1",
                        "-ar",
                        Integer.toString(LISTENING_RATE),
                        "-f",
                        "s16be",
                        soundFile.toString()));
            }
            return of(
                    Tool.ffmpeg(arguments),
                    ByteBuffer.wrap(Files.readAllBytes(soundFile)).asShortBuffer());
        } finally {
            Files.delete(soundFile);
        }
    }

    private static Viewing of(Tool run, ShortBuffer samples) {
        List<Integer> numbers = new ArrayList<>();
        for (int row = 0; row < run.output().length; row += Show.BITS) {
            int number = 0;
            for (int bit = 0; bit < Show.BITS; bit++) {
                number |= (run.output()[row + bit] & 0xFF) > 127 ? 1 << bit : 0;
            }
            numbers.add(number);
        }
        List<MatchResult> pictures = PICTURE.matcher(run.log()).results().toList();
        List<MatchResult> sound = SOUND.matcher(run.log()).results().toList();
        double soundStart = sound.isEmpty()
                ? 0
                : Double.parseDouble(sound.get(0).group(1))
                        / Double.parseDouble(sound.get(0).group(2));
        return new Viewing(
                numbers,
                pictures.stream()
                        .map(picture -> Double.parseDouble(picture.group(1)) / 90_000)
                        .toList(),
                pictures.stream().map(picture -> picture.group(2)).collect(toSet()),
                beeps(samples, soundStart),
                samples.limit() / (double) LISTENING_RATE,
                sound.stream().map(frame -> Integer.valueOf(frame.group(2))).collect(toSet()),
                run.complaints());
    }

    /** A hash of each decoded frame. */
    public static List<String> hashes(Object source) throws IOException {
        return Tool.ffmpeg(List.of("-i", source.toString(), "-an", "-fps_mode", "passthrough", "-f", "framemd5", "-"))
                .text()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.substring(line.lastIndexOf(' ') + 1))
                .toList();
    }

    /** The numbers of the frames in ranges of seconds such as {@code 3.25-17.5 20-24}. */
    public static List<Integer> framesIn(double framesPerSecond, String ranges) {
        List<Integer> frames = new ArrayList<>();
        for (String range : ranges.split(" ", -1)) {
            int[] ends = Stream.of(range.split("-", -1))
                    .mapToInt(time -> (int) Math.ceil(Double.parseDouble(time) * framesPerSecond - 1e-7))
                    .toArray();
            IntStream.range(ends[0], ends[1]).forEach(frames::add);
        }
        return frames;
    }

    /** Everything that keeps this from being an exact cut of these ranges; empty if it is one. */
    public List<String> faults(double framesPerSecond, String ranges, boolean withSound) {
        List<String> faults = new ArrayList<>(complaints);
        List<Integer> expected = framesIn(framesPerSecond, ranges);
        if (!numbers.equals(expected)) {
            faults.add("shows frames " + runs(numbers) + " in place of " + runs(expected));
        }
        for (int i = 1; i < times.size(); i++) {
            if (Math.abs(times.get(i) - times.get(i - 1) - 1 / framesPerSecond) > EVEN_WITHIN) {
                faults.add("frame " + i + " comes " + (times.get(i) - times.get(i - 1)) + " s after the one before");
            }
        }
        if (sizes.size() != 1 || sampleRates.size() != (withSound ? 1 : 0)) {
            faults.add("has sizes " + sizes + " and sample rates " + sampleRates);
        }
        if (withSound) {
            if (Math.abs(soundSeconds - numbers.size() / framesPerSecond) > SAME_LENGTH_WITHIN) {
                faults.add("has " + soundSeconds + " s of sound for " + numbers.size() + " frames");
            }
            secondsWithoutBeep(framesPerSecond)
                    .forEach(second -> faults.add("has no beep in step with second " + second + ": " + beeps));
        }
        return faults;
    }

    /** The whole seconds of the show whose beep is missing or out of step. One at a join is not judged. */
    public List<Long> secondsWithoutBeep(double framesPerSecond) {
        List<Long> missed = new ArrayList<>();
        int margin = (int) (framesPerSecond / 5);
        for (int i = margin; i < numbers.size() - margin; i++) {
            double showTime = numbers.get(i) / framesPerSecond;
            double late = showTime - Math.floor(showTime + 1e-7);
            double due = times.get(i) - late;
            boolean clearOfJoins = numbers.get(i + margin) - numbers.get(i - margin) == 2 * margin;
            if (clearOfJoins
                    && late < 0.999 / framesPerSecond
                    && beeps.stream().noneMatch(beep -> Math.abs(beep - due) <= IN_SYNC_WITHIN)) {
                missed.add(Math.round(showTime));
            }
        }
        return missed;
    }

    private static List<Double> beeps(ShortBuffer samples, double start) {
        List<Double> beeps = new ArrayList<>();
        int lastLoud = -LISTENING_RATE;
        for (int i = 0; i < samples.limit(); i++) {
            if (Math.abs(samples.get(i)) > LOUD) {
                if (i - lastLoud > LISTENING_RATE / 100) {
                    beeps.add(start + i / (double) LISTENING_RATE);
                }
                lastLoud = i;
            }
        }
        return beeps;
    }

    private static String runs(List<Integer> numbers) {
        StringJoiner runs = new StringJoiner(" ");
        int from = 0;
        for (int i = 1; i <= numbers.size(); i++) {
            if (i == numbers.size() || numbers.get(i) != numbers.get(i - 1) + 1) {
                runs.add(numbers.get(from) + ".." + numbers.get(i - 1));
                from = i;
            }
        }
        return runs.toString();
    }
}
