package aircheck.downloader.fetch;

import aircheck.model.playlist.Entry;
import aircheck.model.playlist.Resource;
import aircheck.model.playlist.UnrecordableException;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;

/** Fetches one stream's segments as the archive holds them: decrypted, with their init section in front. */
public final class SegmentFetcher {
    private static final int MOST_KEPT = 4;

    /**
     * What is shared by neighbouring segments. The epoch tells one init section from another that a
     * restarted encoder has put at the same address.
     */
    private record Shared(Resource resource, long epoch) {}

    private final HlsClient client;
    private final Cache<Shared, byte[]> shared =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(MOST_KEPT).build();
    private final AtomicLong epoch = new AtomicLong();

    public SegmentFetcher(HlsClient client) {
        this.client = client;
    }

    /** Makes keys and init sections be fetched again. */
    public void forget() {
        epoch.incrementAndGet();
    }

    /** @param progress hears how many bytes have just come */
    public <B extends Body> Fetched<B> fetch(Entry entry, Body.Opener<B> opener, IntConsumer progress)
            throws IOException, InterruptedException {
        byte[] init = entry.init() == null ? new byte[0] : shared(entry.init());
        Fetched<B> fetched = fetch(entry.media(), Limits.segment(entry.duration()), progress, () -> {
            B body = opener.open();
            try {
                body.write(ByteBuffer.wrap(init));
                body.initEnds();
            } catch (IOException failed) {
                body.close();
                throw failed;
            }
            return body;
        });
        if (fetched.failure() instanceof UnrecordableException) {
            forget();
        }
        return fetched;
    }

    public byte[] bytes(Entry entry) throws IOException, InterruptedException {
        return fetch(entry, MemoryBody::new, count -> {}).orThrow().body().bytes();
    }

    private <B extends Body> Fetched<B> fetch(
            Resource resource, Limits limits, IntConsumer progress, Body.Opener<B> opener)
            throws IOException, InterruptedException {
        Resource.Encryption encryption = resource.encryption();
        byte[] key = encryption == null ? new byte[0] : shared(new Resource(encryption.key(), null, null));
        Fetched<Decrypting<B>> fetched = client.get(
                resource.address(),
                resource.range(),
                limits,
                () -> new Decrypting<>(encryption == null ? null : encryption.cipher(key), opener.open(), progress));
        return fetched.with(fetched.body().plain());
    }

    private byte[] shared(Resource resource) throws IOException, InterruptedException {
        Shared key = new Shared(resource, epoch.get());
        byte[] bytes = shared.getIfPresent(key);
        if (bytes == null) {
            bytes = fetch(resource, Limits.PLAYLIST, count -> {}, MemoryBody::new)
                    .orThrow()
                    .body()
                    .bytes();
            shared.put(key, bytes);
        }
        return bytes;
    }
}
