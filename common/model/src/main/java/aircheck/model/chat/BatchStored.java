package aircheck.model.chat;

import aircheck.model.Hour;
import aircheck.model.StreamId;
import aircheck.model.Times;
import java.util.Optional;

/** The event that says a node has a new batch of chat on its disk. Readers ignore fields that they do not know. */
public record BatchStored(
        int version,
        String node,
        String channel,
        String hour,
        String name,
        String path,
        String start,
        String hash,
        long size) {
    public static final String TOPIC = "aircheck.chat-batches";

    private static final int VERSION = 1;

    public static BatchStored of(String node, Batch batch, long size) {
        return new BatchStored(
                VERSION,
                node,
                batch.channel(),
                batch.minute().hour().toString(),
                batch.fileName(),
                batch.path(),
                Times.format(batch.minute().start()),
                batch.hash(),
                size);
    }

    /** Empty if the event is of an unknown version or names something that is not a batch. */
    public Optional<Batch> batch() {
        return version == VERSION && StreamId.isFileName(channel)
                ? Hour.tryParse(hour).flatMap(parsed -> Batch.tryParse(channel, parsed, name))
                : Optional.empty();
    }
}
