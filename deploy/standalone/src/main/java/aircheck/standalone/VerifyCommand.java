package aircheck.standalone;

import aircheck.archive.Archive;
import aircheck.archive.Coverage;
import aircheck.archive.SegmentIndex;
import aircheck.archive.Upkeep;
import aircheck.model.InvalidInputException;
import aircheck.model.StreamId;
import aircheck.model.Times;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "verify",
        description =
                "Checks every file that is named by its hash, and lists damage and holes. It changes nothing, and exits with 1 on damage.")
final class VerifyCommand implements Callable<Integer> {
    @Mixin
    private ArchiveOption option = new ArchiveOption();

    private long checkedBytes;
    private int checkedFiles;

    @Override
    public Integer call() throws IOException {
        Archive archive = option.open();
        List<String> damage = check(new Upkeep(archive));
        if (checkedFiles == 0 && !archive.channels().isEmpty()) {
            throw new InvalidInputException(
                    "--archive",
                    archive.root().toString(),
                    "holds nothing to check; give the folder that holds the channels, such as aircheck-data/archive");
        }
        SegmentIndex index = new SegmentIndex(archive, Clock.systemUTC(), SegmentIndex.DEFAULT_CAPACITY);
        int holes = 0;
        for (StreamId stream : archive.streams()) {
            for (Coverage.Stretch hole : index.extent(stream)
                    .map(extent -> Coverage.of(index, stream, extent).holes())
                    .orElse(List.of())) {
                System.out.println("hole     " + stream + ": " + hole.range() + " is "
                        + hole.kind().label() + " ("
                        + Times.formatSeconds(hole.range().length()) + " s)");
                holes++;
            }
        }
        damage.forEach(line -> System.out.println("DAMAGED  " + line));
        System.out.printf(
                Locale.ROOT,
                "Files checked: %d (%.1f MB). Damaged: %d. Holes: %d.%n",
                checkedFiles,
                (double) checkedBytes / 1e6,
                damage.size(),
                holes);
        return damage.isEmpty() ? 0 : 1;
    }

    private List<String> check(Upkeep upkeep) throws IOException {
        List<String> folders = upkeep.checkableFolders();
        long total = folders.stream()
                .flatMap(folder -> upkeep.checkableFiles(folder).stream())
                .mapToLong(upkeep::size)
                .sum();
        List<String> damage = new ArrayList<>();
        try (ProgressBar bar = new ProgressBar(total)) {
            for (String folder : folders) {
                for (String path : upkeep.checkableFiles(folder)) {
                    try {
                        upkeep.check(path, bytes -> checkedBytes += bytes)
                                .ifPresent(why -> damage.add(path + ": " + why));
                    } catch (AccessDeniedException forbidden) {
                        damage.add(path + ": this user may not read it");
                    }
                    checkedFiles++;
                    bar.show(checkedBytes);
                }
            }
            bar.show(total);
        }
        return damage;
    }
}
