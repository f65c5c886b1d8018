package aircheck.media.plan;

import static java.util.stream.Collectors.joining;

import aircheck.media.codec.FieldOrder;
import aircheck.media.codec.PixelAspect;
import aircheck.media.codec.Ticks;
import aircheck.media.codec.VideoCodec;
import aircheck.media.codec.VideoFormat;
import aircheck.media.footage.Origin;
import aircheck.media.footage.Passage;
import aircheck.media.footage.VideoFile;
import aircheck.media.process.Arguments;
import aircheck.model.Rectangle;
import aircheck.model.edit.FrameRate;
import aircheck.model.edit.Look;
import aircheck.model.edit.Part;
import java.util.ArrayList;
import java.util.List;

/** Writes the filters of one chunk. They hold only numbers and our own words: nothing that a person typed. */
final class FilterGraph {
    private static final String TICKS = "settb=1/" + Ticks.PER_SECOND;
    private static final String HOLD = "tpad=stop=-1:stop_mode=clone";

    private final Canvas canvas;
    private final Effects effects;
    /** The canvas in limited range, since ffmpeg's fades and bars take black to be 16. */
    private final VideoFormat working;

    private final PictureFilters pictures = new PictureFilters();
    private final List<Chunk.Input> inputs = new ArrayList<>();
    private final StringBuilder earlier = new StringBuilder();
    private int labels;

    FilterGraph(Canvas canvas, Effects effects) {
        this.canvas = canvas;
        this.effects = effects;
        working = canvas.format()
                .withColor(
                        canvas.format().color().withFullRange(false),
                        canvas.format().hdr());
    }

    /** One black frame, which shows what parameter sets chunks of a kind will have. */
    Chunk sample(Chunk.Kind kind) {
        return chunk(black() + "," + TICKS + pictures.converted(working, canvas.format()), "", 1, kind);
    }

    /** Frames on which nothing is drawn. The chunk does not depend on where in the video they are. */
    Chunk unchanged(Shot shot) {
        VideoFormat source = shot.first().format();
        boolean same = source.matches(canvas.format());
        boolean sameShape = source.withSize(working.width(), working.height(), working.pixelAspect())
                        .withRotation(working.rotation())
                        .equals(source)
                && canvas.crop() == null
                && canvas.look() == null;
        String chain = decoded(shot, 0)
                + (sameShape && source.fieldOrder() == working.fieldOrder()
                        ? pictures.converted(source, canvas.format()) + sizeIfUnknown(source)
                        : formatted(source) + fromWorking());
        return chunk(
                chain,
                "",
                shot.times().size(),
                same && canvas.copies() && !shot.hasWholeGop() ? Chunk.Kind.EDGE : Chunk.Kind.CONVERTED);
    }

    Chunk changed(PartTimeline part, Shot shot) {
        Chunk.Kind kind =
                part.resampled() || shot.origin() instanceof Origin.Image ? Chunk.Kind.RETIMED : Chunk.Kind.CHANGED;
        return captioned(
                withEffects(part, shot) + ",setpts=PTS+" + part.offset(),
                part.offset() + shot.start(),
                part.offset() + shot.end(),
                shot.times().size(),
                kind);
    }

    /** It has the frames of the part that ends. The other's are fitted to them, should the two differ in rate. */
    Chunk transition(PartTimeline ending, List<Shot> last, PartTimeline beginning, List<Shot> first, String type) {
        int frames = frames(last);
        FrameRate rate = ending.rate();
        String sides = side(ending, last, frames, rate) + side(beginning, first, frames, rate);
        String blend = sides + "xfade=transition=" + type + ":offset=0:duration="
                + Arguments.seconds(Math.min(PartTimeline.ticks(rate, frames), 60 * Ticks.PER_SECOND))
                + ",trim=end_frame=" + frames + "," + TICKS + ",setpts=PTS+" + ending.nextOffset();
        return captioned(blend, ending.nextOffset(), ending.offset() + ending.length(), frames, Chunk.Kind.RETIMED);
    }

    private String side(PartTimeline part, List<Shot> shots, int frames, FrameRate rate) {
        String all = shots.stream()
                .map(shot -> label(withEffects(part, shot) + ",setpts=PTS-STARTPTS"))
                .collect(joining());

        return label(all + "concat=n=" + shots.size() + "," + timeBase(rate) + ",setpts=floor(N*" + frames + "/"
                + frames(shots) + "),fps=" + rate + ":eof_action=pass," + HOLD);
    }

    private Chunk captioned(String chain, long from, long to, int frames, Chunk.Kind kind) {
        String script = Subtitles.script(effects.captions(), from, to, canvas.format());
        return chunk(
                chain + (script.isEmpty() ? "" : ",ass=" + Chunk.captionsFile(script)) + fromWorking(),
                script,
                frames,
                kind);
    }

    private Chunk chunk(String chain, String script, int frames, Chunk.Kind kind) {
        VideoFormat format = canvas.format();
        String fields = ",setfield="
                + (!format.isInterlaced() ? "prog" : format.fieldOrder() == FieldOrder.TOP_FIRST ? "tff" : "bff");
        String graph =
                earlier + chain + PictureFilters.pixelAspect(format) + fields + ",setpts=PTS+" + Chunk.START_TICKS;
        return new Chunk(
                inputs, graph, script, pictures.luts(), frames, format, canvas.rate(), canvas.reorderDepth(), kind);
    }

    /** The shot's frames with the part's effects, timed on the part's clock. */
    private String withEffects(PartTimeline timeline, Shot shot) {
        Part part = timeline.part();
        String chain =
                shot.origin() instanceof Origin.Image image ? still(timeline, shot, image) : moving(timeline, shot);
        Part.Overlay overlay = part.overlay();
        if (overlay != null
                && Effects.overlayStart(overlay) < shot.end()
                && Effects.overlayEnd(overlay, timeline) > shot.start()) {
            String samples = working.bitDepth() > 8
                    ? (working.chroma() > 1 ? "422p10" : "420p10")
                    : List.of("420", "420", "422", "444").get(working.chroma());
            String fitted = "scale='min(iw," + working.displayed().width() + ")':'min(ih," + working.height()
                    + ")':force_original_aspect_ratio=decrease"
                    + (working.pixelAspect().equals(PixelAspect.SQUARE)
                            ? ""
                            : ",scale='max(1,iw*" + working.pixelAspect().height() + "/"
                                    + working.pixelAspect().width() + ")':ih");
            chain = label(chain)
                    + label(input(Chunk.Input.ofImage(effects.images().apply(overlay.src())))
                            + fitted
                            + pictures.fromImage(working, "yuva" + samples + (working.bitDepth() > 8 ? "le" : "p")))
                    + "overlay=format=yuv" + samples + ":x=(W-w)*"
                    + overlay.position().column() + "/2:y=(H-h)*"
                    + overlay.position().row() + "/2"
                    + ":enable='gte(t," + Arguments.seconds(Effects.overlayStart(overlay)) + ")*lt(t,"
                    + Arguments.seconds(Effects.overlayEnd(overlay, timeline)) + ")'";
        }
        long fadeIn = Ticks.ceiling(part.fadeIn());
        long fadeOut = Math.min(timeline.length(), Ticks.ceiling(part.fadeOut()));
        if (fadeIn > shot.start()) {
            chain += ",fade=in:st=0:d=" + Arguments.seconds(fadeIn);
        }
        if (fadeOut > timeline.length() - shot.end()) {
            chain += ",fade=out:st=" + Arguments.seconds(timeline.length() - fadeOut) + ":d="
                    + Arguments.seconds(fadeOut);
        }
        return chain + ",format=" + working.pixelFormat();
    }

    private String still(PartTimeline part, Shot shot, Origin.Image still) {
        VideoFormat unsubsampled = working.withSamples(3, working.bitDepth());
        String size = working.width() + ":" + working.height();
        String picture = still.image() == null
                ? black()
                : input(Chunk.Input.ofImage(still.image())) + "format=gbrap,premultiply=inplace=1,format=rgb24"
                        + pictures.fromImage(working, unsubsampled.pixelFormat()) + look(unsubsampled) + ",scale='iw*"
                        + working.pixelAspect().height() + "/"
                        + working.pixelAspect().width() + "':ih,scale=" + size
                        + ":force_original_aspect_ratio=decrease:force_divisible_by=2,pad=" + size + ":-1:-1";
        long firstFrame = Math.round(
                (double) shot.start() * part.rate().frames() / part.rate().seconds() / Ticks.PER_SECOND);
        return picture + PictureFilters.pixelAspect(working) + ",format=" + working.pixelFormat() + ",loop=-1:1,"
                + timeBase(part.rate()) + ",setpts=N+" + firstFrame + ",fps=" + part.rate() + ",trim=end_frame="
                + shot.times().size() + "," + TICKS;
    }

    private String black() {
        return "color=black:s=" + working.width() + "x" + working.height() + ",trim=end_frame=1,format="
                + working.pixelFormat() + PictureFilters.tags(working);
    }

    private String moving(PartTimeline part, Shot shot) {
        VideoFormat source = shot.first().format();
        if (!part.resampled()) {
            return decoded(shot, shot.start()) + formatted(source);
        }
        return decoded(shot, shot.first().sourceStart() - VideoFile.JITTER_TICKS) + PictureFilters.deinterlaced(source)
                + ",tpad=stop=1:stop_mode=clone,fps=" + part.rate() + ":round=up:eof_action=pass," + HOLD + "," + TICKS
                + ",trim=start_frame=" + shot.skipped() + ":end_frame="
                + (shot.skipped() + shot.times().size()) + formatted(source.withFieldOrder(FieldOrder.PROGRESSIVE));
    }

    /** From the source's format to the working one. The look comes before any letterboxing, whose bars stay black. */
    private String formatted(VideoFormat source) {
        int turn = source.rotation() - working.rotation();
        Rectangle crop = canvas.crop();
        boolean keepsFields = turn == 0
                && crop == null
                && source.fieldOrder() == working.fieldOrder()
                && source.height() == working.height()
                && source.displayed().width() <= working.displayed().width();
        VideoFormat flat = keepsFields ? source : source.withFieldOrder(FieldOrder.PROGRESSIVE);
        VideoFormat turned = source.withRotation(Math.floorMod(turn, 360)).upright();
        String chain = (keepsFields ? "" : PictureFilters.deinterlaced(source))
                + pictures.converted(flat, working)
                + PictureFilters.turned(turn)
                + look(working);
        if (crop == null) {
            return chain + PictureFilters.fitted(turned, working);
        }
        VideoFormat cropped = canvas.source()
                .withSize(
                        Math.max(2, crop.width() / 2 * 2),
                        Math.max(2, crop.height() / 2 * 2),
                        canvas.source().pixelAspect());
        return chain + PictureFilters.fitted(turned, canvas.source()) + ",crop=" + cropped.width() + ":"
                + cropped.height() + ":" + crop.left() + ":" + crop.top() + PictureFilters.fitted(cropped, working);
    }

    /** Video that only ffmpeg can look into may change its size unseen. */
    private String sizeIfUnknown(VideoFormat source) {
        return source.codec() == VideoCodec.OTHER ? ",scale=" + working.width() + ":" + working.height() : "";
    }

    private String fromWorking() {
        return working.equals(canvas.format())
                ? ",format=" + working.pixelFormat() + PictureFilters.tags(working)
                : pictures.converted(working, canvas.format());
    }

    /** Picks the frames by their exact times, and puts the first at a time. A picture that is held moves up to the next. */
    private String decoded(Shot shot, long start) {
        String picked;
        long first;
        if (shot.origin() instanceof Origin.Filed filed) {
            picked = input(Chunk.Input.of(filed)) + TICKS + ",trim=start_pts=" + (filed.firstPts() - 2) + ":end_pts="
                    + (filed.lastPts() + 3);
            first = filed.firstPts();
        } else {
            Passage passage = ((Origin.Archived) shot.origin()).passage();
            picked = input(Chunk.Input.of(passage)) + passage.trim();
            first = Passage.EXCERPT_TICKS
                    + (((Origin.Archived) shot.origin()).firstPts()
                                    == shot.first().wanted().first()
                            ? shot.first().holdTicks()
                            : 0);
        }
        return picked + ",setpts='max(PTS-(" + first + "),0)+(" + start + ")'";
    }

    private String input(Chunk.Input input) {
        inputs.add(input);
        return "[" + (inputs.size() - 1) + ":V:0]";
    }

    private String label(String chain) {
        String label = "[p" + labels++ + "]";
        earlier.append(chain).append(label).append(';');
        return label;
    }

    private static int frames(List<Shot> shots) {
        return shots.stream().mapToInt(shot -> shot.times().size()).sum();
    }

    private static String timeBase(FrameRate rate) {
        return "settb=" + rate.seconds() + "/" + rate.frames();
    }

    /** Each works on one frame alone, so none shows where chunks meet. */
    private String look(VideoFormat format) {
        Look look = canvas.look();
        return look == null
                ? ""
                : switch (look) {
                    case GRAYSCALE -> ",hue=s=0";
                    case NOIR -> ",hue=s=0,eq=contrast=1.45:brightness=-0.05";
                    case SEPIA -> ",format=yuv420p,lutyuv=u=110:v=143";
                    case WARM -> ",format=yuv420p,lutyuv=u=val-9:v=val+8";
                    case COOL -> ",format=yuv420p,lutyuv=u=val+9:v=val-8";
                    case VINTAGE -> ",eq=contrast=0.82:saturation=0.65:brightness=0.03,lutyuv=u=val-6:v=val+4";
                    case CINEMATIC ->
                        ",eq=contrast=1.12:saturation=0.88"
                                + PictureFilters.inRgb(
                                        format,
                                        "curves=r='0/0 0.25/0.21 0.75/0.79 1/1':b='0/0.05 0.25/0.29 0.75/0.71 1/0.95'");
                };
    }
}
