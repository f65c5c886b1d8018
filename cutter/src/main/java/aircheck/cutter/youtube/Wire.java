package aircheck.cutter.youtube;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import aircheck.cutter.claims.Claim;
import aircheck.model.JsonInput;
import aircheck.model.Problems;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;

/** Sends one job's requests and makes its pauses, and breaks either off when the job is cancelled. */
record Wire(Claim claim) {
    /** Enough for a chunk of 8 MiB at 250 kbit/s. */
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(15))
            .build();

    Reply send(HttpRequest.Builder builder) throws IOException {
        HttpRequest request = builder.build();
        try {
            HttpResponse<String> response =
                    await(HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()), PATIENCE);
            return new Reply(
                    response.statusCode(),
                    response.headers(),
                    new Problems()
                            .attempt(() -> JsonInput.parse("answer", response.body()))
                            .orElse(MissingNode.getInstance()));
        } catch (InterruptedIOException cancelled) {
            throw cancelled;
        } catch (IOException broken) {
            // The host alone, because a session's address is a secret.
            throw new IOException(
                    "the connection to " + request.uri().getHost() + " failed: "
                            + requireNonNullElse(
                                    broken.getMessage(), broken.getClass().getSimpleName()),
                    broken);
        }
    }

    void pause(Duration length) throws IOException {
        await(
                new CompletableFuture<Boolean>().completeOnTimeout(true, length.toMillis(), MILLISECONDS),
                length.plus(PATIENCE));
    }

    private <T> T await(CompletableFuture<T> future, Duration patience) throws IOException {
        return claim.stoppably(
                () -> future.cancel(true),
                () -> claim.monitor().whileWaiting(() -> {
                    try {
                        return future.get(patience.toMillis(), MILLISECONDS);
                    } catch (ExecutionException failed) {
                        if (claim.isRevoked()) {
                            throw new InterruptedIOException("the job was cancelled");
                        }
                        throw failed.getCause() instanceof IOException cause
                                ? cause
                                : new IOException(failed.getCause());
                    } catch (TimeoutException silent) {
                        future.cancel(true);
                        throw new IOException("no answer came in " + patience.toSeconds() + " s", silent);
                    } catch (CancellationException | InterruptedException stopped) {
                        throw new InterruptedIOException("the job was cancelled");
                    }
                }));
    }
}
