package aircheck.restreamer.files;

import aircheck.archive.Archive;
import aircheck.archive.Digests;
import aircheck.model.DigestIndex;
import aircheck.model.Flags;
import aircheck.model.Hour;
import aircheck.model.StreamId;
import aircheck.service.NodeSettings;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

@Path("/")
public final class ListingsResource {
    private final Archive archive;

    private final NodeSettings node;
    private final Digests digests;

    ListingsResource(Archive archive, NodeSettings node, Clock clock) {
        this.node = node;
        digests = new Digests(archive, clock);
        this.archive = archive;
    }

    @GET
    @Path("/files")
    @Operation(summary = "The archive's channels")
    public List<String> channels() {
        return archive.channels();
    }

    @GET
    @Path("/files/{channel}")
    @Operation(summary = "A channel's qualities, with chat as one of them")
    public List<String> qualities(@RestPath String channel) {
        return archive.qualities(channel);
    }

    @GET
    @Path("/files/{channel}/{quality}")
    @Operation(summary = "The hours that a quality has")
    public List<String> hours(@RestPath String channel, @RestPath String quality) {
        return archive.hours(new StreamId(channel, quality)).stream()
                .map(Hour::toString)
                .toList();
    }

    @GET
    @Path("/files/{channel}/{quality}/{hour}")
    @Operation(summary = "The files of an hour")
    public List<String> files(
            @RestPath String channel,
            @RestPath String quality,
            @RestPath String hour,
            @RestQuery @Nullable String tombstones) {
        StreamId stream = new StreamId(channel, quality);
        boolean withTombstones = Flags.parse("tombstones", tombstones);
        return Hour.tryParse(StreamId.requireFileName("hour", hour))
                .map(parsed -> archive.fileNames(stream, parsed, withTombstones))
                .orElse(List.of());
    }

    @GET
    @Path("/extras/{dir:.+}")
    @Operation(summary = "Every file under a folder, relative to it")
    public RestResponse<List<String>> extras(
            @RestPath String dir, @RestHeader("If-None-Match") @Nullable String known) {
        List<String> paths = archive.filesUnder("dir", dir.endsWith("/") ? dir.substring(0, dir.length() - 1) : dir);
        String tag = '"' + Digests.of(paths) + '"';
        RestResponse.ResponseBuilder<List<String>> response =
                tag.equals(known) ? RestResponse.ResponseBuilder.notModified() : RestResponse.ResponseBuilder.ok(paths);
        return response.header("ETag", tag).header("Cache-Control", "no-cache").build();
    }

    @GET
    @Path("/digests")
    @Operation(summary = "Who this node is, and a digest of each quality of each channel")
    public DigestIndex digests() {
        return new DigestIndex(DigestIndex.VERSION, node.node(), node.instance(), digests.streams());
    }

    @GET
    @Path("/digests/{channel}/{quality}")
    @Operation(summary = "A digest of each hour's listing")
    public Map<Hour, String> digests(@RestPath String channel, @RestPath String quality) {
        return digests.hours(new StreamId(channel, quality));
    }
}
