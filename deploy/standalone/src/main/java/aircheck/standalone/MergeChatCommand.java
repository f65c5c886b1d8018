package aircheck.standalone;

import aircheck.archive.ChatFolder;
import aircheck.archive.chat.ChatMerger;
import aircheck.model.chat.Batch;
import aircheck.model.chat.Minute;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "merge-chat",
        description = "Merges every channel's chat into one file for each minute. It is safe beside a running node.")
final class MergeChatCommand implements Callable<Integer>, ChatMerger.Listener {
    @Mixin
    private ArchiveOption archive = new ArchiveOption();

    private final ChatMerger merger = new ChatMerger(this);
    private int written;
    private int damaged;

    @Override
    public Integer call() throws IOException {
        List<ChatFolder> folders = ChatFolder.all(archive.open());
        for (ChatFolder folder : folders) {
            List<Batch> batches = folder.hours().stream()
                    .flatMap(hour -> folder.batches(hour).stream())
                    .toList();
            written = 0;
            merge(folder, batches);
            long left = folder.hours().stream()
                    .mapToLong(hour -> folder.batches(hour).size())
                    .sum();
            System.out.println(folder.channel() + ": "
                    + (written == 0 && left == batches.size()
                            ? "nothing to merge"
                            : "files before: " + batches.size() + ", now: " + left));
        }
        if (folders.isEmpty()) {
            System.out.println("The archive has no chat");
        }
        if (damaged > 0) {
            System.out.println("Damaged files set aside: " + damaged);
        }
        return 0;
    }

    @Override
    public void wrote(Batch batch, long size) {
        written++;
    }

    @Override
    public void damaged(Path file, String damage, Path copy) {
        damaged++;
        System.err.println(file + " is damaged: " + damage
                + ". Its readable lines are kept, and the file is set aside as " + copy);
    }

    /** A second thread reads a few minutes ahead of the merge. */
    private void merge(ChatFolder folder, List<Batch> batches) throws IOException {
        ExecutorService ahead = Executors.newSingleThreadExecutor();
        try {
            int prepared = 0;
            for (Minute minute : batches.stream().map(Batch::minute).distinct().toList()) {
                for (;
                        prepared < batches.size()
                                && batches.get(prepared).minute().compareTo(minute.plus(6)) < 0;
                        prepared++) {
                    Batch batch = batches.get(prepared);
                    ahead.execute(() -> merger.prepare(folder, batch));
                }
                merger.merge(folder, minute, List.of());
            }
        } finally {
            ahead.shutdownNow();
        }
    }
}
