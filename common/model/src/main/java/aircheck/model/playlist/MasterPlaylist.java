package aircheck.model.playlist;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import aircheck.model.InvalidInputException;
import aircheck.model.StreamId;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The qualities that a stream offers. */
public record MasterPlaylist(List<Variant> variants) implements Playlist {
    private static final Pattern RESOLUTION = Pattern.compile("(\\d{1,5})x(\\d{1,5})");
    private static final Pattern VIDEO_CODEC = Pattern.compile("avc|hvc|hev|av01|vp0|dvh|mp4v");
    private static final int MAX_VARIANTS = 2000;
    private static final int MAX_ATTRIBUTE_CHARS = 16 << 10;

    /** An {@code EXT-X-MEDIA}, read once however many variants share it. */
    private record Rendition(Line line, Map<String, String> attributes) {
        boolean isDefault() {
            return "YES".equals(attributes.get("DEFAULT"));
        }
    }

    /**
     * @param names everything that it may be asked for by, in lower case, the best name first
     * @param sound the playlist of its sound, if that is apart from the video
     * @param language that of its separate sound, or empty
     * @param source whether the server marks it as the broadcaster's own
     */
    public record Variant(
            URI address,
            @Nullable URI sound,
            String language,
            List<String> names,
            boolean source,
            long pixels,
            long bandwidth,
            String codecs) {
        boolean isSoundOnly() {
            return pixels == 0
                    && !codecs.isEmpty()
                    && !VIDEO_CODEC.matcher(codecs).find();
        }

        /** Each packager measures its own bandwidth, so those of two copies may differ a little. */
        boolean isCopyOf(Variant other) {
            return pixels == other.pixels
                    && isSoundOnly() == other.isSoundOnly()
                    && canBeJoined() == other.canBeJoined()
                    && (codecs.isEmpty()
                            || other.codecs.isEmpty()
                            || codecFamilies().equals(other.codecFamilies()))
                    && language.equalsIgnoreCase(other.language)
                    && Math.abs(bandwidth - other.bandwidth) <= other.bandwidth / 10;
        }

        private Set<String> codecFamilies() {
            return Stream.of(codecs.split(",", -1))
                    .map(codec -> codec.strip().split("\\.", 2)[0])
                    .collect(toSet());
        }

        /** Separate renditions can be joined only if they are H.264 or HEVC, and AAC. */
        boolean canBeJoined() {
            return sound == null
                    || codecs.isEmpty()
                    || (codecs.contains("mp4a.40") && (isSoundOnly() || codecs.matches(".*(avc|hvc|hev).*")));
        }
    }

    /** {@code source} is the largest variant marked as such, or without marks the largest of all. */
    public Variant choose(String quality) throws UnrecordableException {
        String wanted = quality.toLowerCase(Locale.ROOT);
        Comparator<Variant> better = comparing((Variant variant) -> !variant.isSoundOnly())
                .thenComparing(Variant::canBeJoined)
                .thenComparing(Variant::source)
                .thenComparingLong(Variant::pixels)
                .thenComparingLong(Variant::bandwidth);
        Comparator<Variant> exactName =
                comparing(variant -> !wanted.equals(StreamId.SOURCE) && variant.names.indexOf(wanted) == 0);
        return variants.stream()
                .filter(variant -> wanted.equals(StreamId.SOURCE) || variant.names.contains(wanted))
                .max(exactName.thenComparing(better))
                .orElseThrow(() ->
                        new UnrecordableException("quality '" + quality + "' is not offered; there are " + offered()));
    }

    /** The variant for a quality, and then its backups: the same quality at other addresses. */
    public List<Variant> chooseWithBackups(String quality) throws UnrecordableException {
        Variant best = choose(quality);
        return Stream.concat(Stream.of(best), variants.stream().filter(other -> other.isCopyOf(best)))
                .distinct()
                .toList();
    }

    private String offered() {
        return InvalidInputException.printable(Stream.concat(
                        Stream.of(StreamId.SOURCE),
                        variants.stream()
                                .flatMap(variant -> variant.names.stream().limit(1)))
                .distinct()
                .collect(joining(", ")));
    }

    static MasterPlaylist parse(List<Line> lines, URI base) throws UnrecordableException {
        Map<String, Rendition> groups = new HashMap<>();
        for (Line line : lines) {
            if (line.tag().equals("EXT-X-MEDIA")) {
                Map<String, String> media = attributes(line);
                groups.merge(
                        media.get("TYPE") + "/" + media.get("GROUP-ID"),
                        new Rendition(line, media),
                        (kept, next) -> next.isDefault() && !kept.isDefault() ? next : kept);
            }
        }
        List<Variant> variants = new ArrayList<>();
        Line described = null;
        for (Line line : lines) {
            if (line.tag().equals("EXT-X-STREAM-INF")) {
                described = line;
            } else if (line.isAddress() && described != null) {
                if (variants.size() == MAX_VARIANTS) {
                    throw line.refusal("is one of over " + MAX_VARIANTS + " variants");
                }
                variants.add(variant(attributes(described), line.resolve(base, line.value()), groups, base));
                described = null;
            }
        }
        return new MasterPlaylist(variants);
    }

    private static Variant variant(Map<String, String> attributes, URI address, Map<String, Rendition> groups, URI base)
            throws UnrecordableException {
        Rendition audio = groups.get("AUDIO/" + attributes.get("AUDIO"));
        String soundReference = audio == null ? null : audio.attributes().get("URI");
        URI sound =
                audio == null || soundReference == null ? null : audio.line().resolve(base, soundReference);

        Rendition video = groups.get("VIDEO/" + attributes.get("VIDEO"));
        String title =
                video == null ? "" : video.attributes().getOrDefault("NAME", "").toLowerCase(Locale.ROOT);
        Matcher size = RESOLUTION.matcher(attributes.getOrDefault("RESOLUTION", ""));
        long pixels = size.matches() ? Long.parseLong(size.group(1)) * Long.parseLong(size.group(2)) : 0;
        List<String> names = Stream.of(
                        attributes.get("IVS-NAME"),
                        title.replace("(source)", ""),
                        attributes.get("STABLE-VARIANT-ID"),
                        attributes.get("VIDEO"),
                        attributes.get("NAME"),
                        pixels > 0 ? size.group(2) + "p" : null)
                .filter(name -> name != null && !name.isBlank())
                .map(name -> name.strip().toLowerCase(Locale.ROOT).replace(' ', '_'))
                .toList();
        boolean source = title.contains("source")
                || "chunked".equals(attributes.get("VIDEO"))
                || "source".equals(attributes.get("IVS-VARIANT-SOURCE"));
        String bandwidth = attributes.getOrDefault("BANDWIDTH", "");
        return new Variant(
                address,
                address.equals(sound) ? null : sound,
                audio == null ? "" : audio.attributes().getOrDefault("LANGUAGE", ""),
                names,
                source,
                pixels,
                bandwidth.matches("\\d{1,18}") ? Long.parseLong(bandwidth) : 0,
                attributes.getOrDefault("CODECS", ""));
    }

    private static Map<String, String> attributes(Line line) throws UnrecordableException {
        if (line.value().length() > MAX_ATTRIBUTE_CHARS) {
            throw line.refusal("has over " + MAX_ATTRIBUTE_CHARS + " characters");
        }
        return line.attributes();
    }
}
