package aircheck.restreamer.cut;

import static java.util.Objects.requireNonNullElse;

import aircheck.media.Render;
import aircheck.media.output.Container;
import aircheck.media.plan.CutType;
import aircheck.model.Flags;
import aircheck.model.StreamId;
import aircheck.model.Times;
import aircheck.model.edit.Edit;
import aircheck.model.edit.Source;
import aircheck.restreamer.requests.Ranges;
import io.vertx.core.MultiMap;

/** What a request to {@code /cut} asks for. */
record CutRequest(Edit edit, Render.Options options) {
    /** @param file the quality and the extension, such as {@code source.mp4} */
    static CutRequest parse(String channel, String file, MultiMap query) {
        Container container = Container.ofFileName("format", file);
        StreamId stream = new StreamId(
                channel, file.substring(0, file.length() - container.extension().length()));
        CutType type = CutType.parse("type", requireNonNullElse(query.get("type"), "smart"));
        boolean allowHoles = Flags.parse("allow_holes", query.get("allow_holes"));
        return new CutRequest(
                Ranges.edit(query, stream, allowHoles, type != CutType.ROUGH), new Render.Options(type, container));
    }

    /** A name for the download, with nothing in it that a header or a file system could trip on. */
    String fileName() {
        Source.Archived first = edit.archived().get(0);
        return (first.stream().channel() + "-" + Times.format(first.range().start())).replaceAll("[^\\w.-]", "-")
                + options.container().extension();
    }
}
