package aircheck.cutter.youtube;

import aircheck.cutter.claims.Claim;
import aircheck.cutter.claims.JobFailure;
import aircheck.cutter.database.Database;
import aircheck.cutter.database.Json;
import aircheck.cutter.events.Event;
import aircheck.cutter.events.Rows;
import aircheck.cutter.node.CutterSettings;
import aircheck.cutter.production.Extras;
import aircheck.cutter.production.Videos;
import aircheck.cutter.upload.Destination;
import aircheck.media.output.Container;
import aircheck.model.LocationSpec;
import aircheck.model.Times;
import aircheck.service.NodeSettings;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/**
 * Uploads all but the last chunk, and puts that one in the database. The last chunk is what publishes the
 * video, so after a crash any cutter can finish the same session, with or without the file.
 */
public final class YoutubeDestination implements Destination {
    /** Of 50 videos each: more than a channel can upload in the days that a session lasts. */
    private static final int MOST_PAGES_SEARCHED = 20;

    /** For YouTube's clock against ours. */
    private static final Duration SKEW = Duration.ofMinutes(10);

    private final LocationSpec spec;
    private final URI base;
    private final Account account;
    private final Videos videos;
    private final Extras extras;
    private final Database database;
    private final Clock clock;

    public YoutubeDestination(
            LocationSpec spec,
            NodeSettings node,
            CutterSettings settings,
            Videos videos,
            Extras extras,
            Database database,
            Clock clock) {
        this.spec = spec;
        this.videos = videos;
        this.extras = extras;
        this.database = database;
        this.clock = clock;
        base = settings.youtubeApiUrl();
        account = new Account(spec, node, settings.youtubeTokenUrl(), clock);
    }

    @Override
    public void stage(Claim claim) throws IOException {
        Api api = api(claim);
        if (!claim.memory().has("session")) {
            api.quota().requireRoom(Quota.Cost.UPLOAD);
        }
        // A thumbnail that cannot be made should stop the job while nothing is published.
        var unused = extras.thumbnail(claim.event());
        Path file = videos.single(claim, spec.cut());
        long size = Files.size(file);
        String content = size + "-" + checksum(file, claim);
        boolean resumes = content.equals(claim.memory().path("content").asText());
        Session session = resumes ? session(api, claim) : begin(api, claim, file, content);
        long began = System.nanoTime();
        AtomicLong first = new AtomicLong(-1);
        Session.Status status = session.send(resumes ? OptionalLong.empty() : OptionalLong.of(0), offset -> {
            first.compareAndSet(-1, offset);
            claim.report(
                    "uploading",
                    (double) offset / (double) size,
                    Map.of(
                            "bytes_per_second",
                            Math.round((double) (offset - first.get()) * 1e9 / (double) (System.nanoTime() - began))));
            return size - offset > spec.chunkBytes()
                    ? Optional.of(read(file, offset, spec.chunkBytes()))
                    : Optional.empty();
        });
        if (!(status instanceof Session.Open open)) {
            claim.remember(Json.object());
            throw new IOException("YouTube has let the upload's session expire, so it starts again");
        }
        byte[] tail = read(file, open.stored(), (int) (size - open.stored()));
        claim.update(
                "upload",
                (event, now) -> database.update(
                        "insert into upload_tails values (?1, ?2) on conflict (event_id) do update set content = excluded.content",
                        event.id,
                        tail));
    }

    @Override
    public Optional<Video> finish(Claim claim, boolean recovering) throws IOException {
        Api api = api(claim);
        Session session = session(api, claim);
        byte[] tail = database.call(() -> (byte[])
                database.query(Object.class, "select content from upload_tails where event_id = ?1", claim.event().id)
                        .uniqueResultOptional()
                        .orElse(new byte[0]));
        long tailStart = session.size() - tail.length;
        Session.Status status = session.send(
                recovering ? OptionalLong.empty() : OptionalLong.of(tailStart),
                offset -> offset < tailStart
                        ? Optional.empty()
                        : Optional.of(Arrays.copyOfRange(tail, (int) (offset - tailStart), tail.length)));
        Optional<String> id = status instanceof Session.Complete complete
                ? Optional.of(complete.videoId())
                : status instanceof Session.Expired ? searchChannel(api, claim) : Optional.empty();
        return id.map(videoId -> new Video(videoId, "https://youtu.be/" + videoId, true));
    }

    @Override
    public Tended tend(Claim claim) throws IOException {
        return new Aftercare(api(claim), claim, spec, extras).run();
    }

    @Override
    public boolean reaches(Event event) {
        return true;
    }

    @Override
    public void sweep() {
        database.run(() -> database.update("""
                delete from upload_tails where event_id in (
                    select id from events join upload_tails on id = event_id
                    where state not in ('CLAIMED', 'FINALIZING') for update of events skip locked)
                """));
    }

    private Api api(Claim claim) throws IOException {
        return new Api(base, account, new Quota(database, spec, account.signIn().project()), new Wire(claim), clock);
    }

    private Session begin(Api api, Claim claim, Path file, String content) throws IOException {
        Event event = claim.event();
        Session session = Session.begin(
                api,
                Aftercare.described(event, Json.object(), spec, Json.object()),
                Container.ofFileName("file", file.toString()).mediaType(),
                Files.size(file));
        claim.remember(Json.object()
                .put("session", session.address().toString())
                .put("size", session.size())
                .put("content", content)
                .put("began", Times.format(clock.instant()))
                .set("text", Rows.text(event)));
        return session;
    }

    private static Session session(Api api, Claim claim) {
        return new Session(
                api,
                URI.create(claim.memory().path("session").asText()),
                claim.memory().path("size").asLong());
    }

    /** A session that has expired cannot say whether it made a video, but the channel's newest uploads can. */
    private Optional<String> searchChannel(Api api, Claim claim) throws IOException {
        Instant since =
                Times.parse("began", claim.memory().path("began").asText()).minus(SKEW);
        try {
            String uploads = api.list("channels", Map.of("part", "contentDetails", "mine", "true"))
                    .at("/items/0/contentDetails/relatedPlaylists/uploads")
                    .asText();
            Map<String, String> query =
                    new HashMap<>(Map.of("part", "snippet", "playlistId", uploads, "maxResults", "50"));
            for (int page = 0; page < MOST_PAGES_SEARCHED; page++) {
                JsonNode listed = api.list("playlistItems", query);
                for (JsonNode item : listed.path("items").findValues("snippet")) {
                    String id = item.at("/resourceId/videoId").asText();
                    if (Times.tryParse(item.path("publishedAt").asText())
                            .filter(since::isAfter)
                            .isPresent()) {
                        return Optional.empty();
                    }
                    if (item.path("title").asText().equals(claim.event().videoTitle) && !isKnown(id)) {
                        return Optional.of(id);
                    }
                }
                if (!listed.hasNonNull("nextPageToken")) {
                    return Optional.empty();
                }
                query.put("pageToken", listed.get("nextPageToken").asText());
            }
        } catch (JobFailure failed) {
            if (!JobFailure.is(failed, JobFailure.Kind.REFUSED)) {
                throw failed;
            }
        }
        // Not a refusal, which would say that nothing was published.
        throw new IOException(
                "the upload's session has expired, and the channel's uploads could not be searched for its video");
    }

    private boolean isKnown(String videoId) {
        return database.call(() -> database.query(
                        Boolean.class,
                        "select exists (select from history where changes -> 'video_id' ->> 'to' = ?1)",
                        videoId)
                .getSingleResult());
    }

    private static byte[] read(Path file, long offset, int length) throws IOException {
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            byte[] chunk = new byte[length];
            in.seek(offset);
            in.readFully(chunk);
            return chunk;
        }
    }

    /** Tells whether a file that was cut again, perhaps by another node, can go on with the same session. */
    private static long checksum(Path file, Claim claim) throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
            byte[] block = new byte[1 << 20];
            while (in.read(block) >= 0) {
                claim.monitor().advance();
            }
            return in.getChecksum().getValue();
        }
    }
}
