package aircheck.cutter.farm;

import aircheck.archive.Archive;
import aircheck.archive.DurableFiles;
import aircheck.media.encode.ChunkEncoder;
import aircheck.media.encode.ChunkScheduler;
import aircheck.media.encode.Encoder;
import aircheck.media.plan.Chunk;
import aircheck.media.process.Ffmpeg;
import aircheck.media.process.ProgressMonitor;
import aircheck.model.ContentHash;
import aircheck.model.UrlPaths;
import aircheck.service.Background;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;

/** One chunk of another node's render, from borrowing it to handing it in. */
record Loan(String lenderUrl, ChunkOffered offer, String worker, String authorization) {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    /** Returns false if the chunk was no longer to be had. */
    boolean work(Encoder encoder, Archive archive, Path folder) throws IOException {
        Optional<byte[]> lent = ask("POST", chunkPath(), new byte[0]);
        if (lent.isEmpty()) {
            return false;
        }
        Chunk chunk = Chunk.fromJson(lent.get());
        if (!chunk.travels() || !chunk.images().stream().allMatch(name -> name.matches("image-[\\w-]+\\.png"))) {
            throw new IOException("it names a file that is not ours to read");
        }
        ProgressMonitor monitor = new ProgressMonitor();
        try (Ffmpeg ffmpeg = Ffmpeg.background(Files.createDirectories(folder), line -> {}, monitor)) {
            ExecutorService renewals = Background.repeat("renewal of a loan", ChunkScheduler.LOAN.dividedBy(4), () -> {
                if (monitor.isStalled() || ask("POST", chunkPath(), new byte[0]).isEmpty()) {
                    ffmpeg.close();
                }
            });
            try {
                for (String image : chunk.images()) {
                    Files.write(
                            folder.resolve(image),
                            ask("GET", "/images/" + image, new byte[0])
                                    .orElseThrow(() -> new InterruptedIOException("the render is over")));
                }
                byte[] encoded = new ChunkEncoder(encoder, archive, folder, ffmpeg).encode(chunk);
                return ask("PUT", chunkPath() + "&hash=" + ContentHash.of(encoded), encoded)
                        .isPresent();
            } catch (InterruptedIOException takenBack) {
                return false;
            } finally {
                renewals.shutdownNow();
            }
        } finally {
            DurableFiles.deleteTree(folder);
        }
    }

    private String chunkPath() {
        return "/chunks/" + offer.chunk() + "?"
                + UrlPaths.form(Map.of("worker", worker, "engine", ChunkOffered.ENGINE));
    }

    /** Empty if the render is over, or the chunk is not this worker's. */
    private Optional<byte[]> ask(String method, String path, byte[] body) throws IOException {
        HttpURLConnection request = (HttpURLConnection) URI.create(lenderUrl + "/api/renders/" + offer.render() + path)
                .toURL()
                .openConnection(Proxy.NO_PROXY);
        request.setRequestMethod(method);
        request.setInstanceFollowRedirects(false);
        request.setConnectTimeout((int) ChunkScheduler.LOAN.toMillis());
        request.setReadTimeout((int) (body.length == 0 ? ChunkScheduler.LOAN : PATIENCE).toMillis());
        request.setRequestProperty("Authorization", authorization);
        if (body.length > 0) {
            request.setRequestProperty("Content-Type", "application/octet-stream");
            request.setDoOutput(true);
            request.setFixedLengthStreamingMode(body.length);
            request.getOutputStream().write(body);
        }
        int status = request.getResponseCode();
        if (status >= 300) {
            request.disconnect();
            if (status == HttpURLConnection.HTTP_NOT_FOUND || status == HttpURLConnection.HTTP_CONFLICT) {
                return Optional.empty();
            }
            throw new IOException(lenderUrl + " answered " + status);
        }
        try (InputStream answer = request.getInputStream()) {
            return Optional.of(answer.readAllBytes());
        }
    }
}
