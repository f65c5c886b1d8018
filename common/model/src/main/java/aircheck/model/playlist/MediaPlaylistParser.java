package aircheck.model.playlist;

import static java.util.Objects.requireNonNullElse;

import aircheck.model.InvalidInputException;
import aircheck.model.Segment;
import aircheck.model.Times;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads one media playlist. Tags that do not bear on recording, such as parts and prefetch hints, are passed over. */
final class MediaPlaylistParser {
    private static final int MOST_DATE_RANGES = 5000;

    /** Sums of sequence numbers and of offsets stay far from overflow below this. */
    private static final long MAX_COUNT = 1L << 61;

    /** Each short reference grows by the playlist's own address. */
    private static final long MAX_ADDRESS_CHARS = 32 << 20;

    /** An {@code EXT-X-KEY}; without an IV, each segment's sequence number stands in. */
    private record Key(URI address, @Nullable BigInteger iv) {}

    private final URI base;
    private final List<Entry> entries = new ArrayList<>();
    private final AdMarks ads = new AdMarks();
    private int dateRanges;
    private long sequence;
    private boolean ended;
    private long rangeEnd;
    private long addressChars;
    private @Nullable Key key;
    private @Nullable Line drm;
    private boolean keyIsFresh;
    private @Nullable Resource init;

    // What has been said of the next segment.
    private @Nullable Line info;
    private @Nullable Line range;
    private @Nullable Instant date;
    private @Nullable Cue cue;
    private boolean discontinuity;
    private boolean gap;

    MediaPlaylistParser(URI base) {
        this.base = base;
    }

    MediaPlaylist parse(List<Line> lines) throws UnrecordableException {
        for (Line line : lines) {
            read(line);
            if (sequence > MAX_COUNT || rangeEnd > MAX_COUNT) {
                throw line.refusal("makes a sequence number or a byte offset too large");
            }
            if (addressChars > MAX_ADDRESS_CHARS) {
                throw line.refusal("makes its addresses longer than 32 MiB in all");
            }
        }
        return new MediaPlaylist(ads.mark(entries), ended);
    }

    private void read(Line line) throws UnrecordableException {
        switch (line.tag()) {
            case "" -> addEntry(line);
            case "EXTINF" -> info = line;
            case "EXT-X-BYTERANGE" -> range = line;
            case "EXT-X-DISCONTINUITY" -> discontinuity = true;
            case "EXT-X-GAP" -> gap = true;
            case "EXT-X-ENDLIST" -> ended = true;
            case "EXT-X-PLAYLIST-TYPE" -> ended |= line.value().equalsIgnoreCase("VOD");
            case "EXT-X-MEDIA-SEQUENCE" -> sequence = line.wholeNumber(line.value()) + entries.size();
            case "EXT-X-SKIP" -> sequence += line.wholeNumber(line.attributes().getOrDefault("SKIPPED-SEGMENTS", ""));
            // An unreadable date is as good as none: the clock runs on from the last one.
            case "EXT-X-PROGRAM-DATE-TIME" ->
                date = Times.tryParse(line.value()).orElse(null);
            case "EXT-X-DATERANGE" -> readDateRange(line);
            case "EXT-X-KEY" -> readKey(line);
            case "EXT-X-MAP" -> readMap(line);
            case "EXT-X-FAXS-CM" ->
                throw line.refusal("says that the stream has DRM (Adobe Access), which cannot be recorded");
            case "EXT-X-I-FRAMES-ONLY" ->
                throw line.refusal("says that it lists keyframes alone; give the stream's own playlist");
            case "EXT-X-DEFINE" -> throw line.refusal("defines a variable, which is not supported");
            default -> cue = Optional.ofNullable(AdMarks.cue(line)).orElse(cue);
        }
    }

    private void readDateRange(Line line) throws UnrecordableException {
        if (++dateRanges > MOST_DATE_RANGES) {
            throw line.refusal("is one of over " + MOST_DATE_RANGES + " date ranges");
        }
        ads.addDateRange(line, entries.size());
    }

    /** Several keys in a row are alternatives, so DRM is refused only if no plain key comes with it. */
    private void readKey(Line line) throws UnrecordableException {
        Map<String, String> attributes = line.attributes();
        String method = attributes.getOrDefault("METHOD", "");
        boolean plain = method.equals("AES-128")
                && attributes.getOrDefault("KEYFORMAT", "identity").equals("identity")
                && !attributes.getOrDefault("URI", "").startsWith("skd:");
        if (method.equals("NONE")) {
            key = null;
            drm = null;
        } else if (plain) {
            key = new Key(line.resolve(base, attributes.get("URI")), iv(line, attributes.get("IV")));
            addressChars += key.address().toString().length();
            drm = null;
            keyIsFresh = true;
        } else if (!keyIsFresh) {
            drm = line;
        }
    }

    private static @Nullable BigInteger iv(Line line, @Nullable String text) throws UnrecordableException {
        if (text != null && !text.matches("0[xX]\\p{XDigit}{1,32}")) {
            throw line.refusal("has an IV that is not a hexadecimal number of 128 bits");
        }
        return text == null ? null : new BigInteger(text.substring(2), 16);
    }

    private void readMap(Line line) throws UnrecordableException {
        Map<String, String> attributes = line.attributes();
        String bytes = attributes.get("BYTERANGE");
        Resource.ByteRange part = bytes == null ? null : byteRange(line, bytes, 0);
        init = part != null && part.length() == 0 ? null : resource(line.resolve(base, attributes.get("URI")), part);
    }

    private void addEntry(Line address) throws UnrecordableException {
        if (info == null) {
            throw address.refusal("is a segment with no #EXTINF before it");
        }
        if (drm != null) {
            Map<String, String> attributes = drm.attributes();
            String scheme = attributes.get("METHOD") + ", " + attributes.getOrDefault("KEYFORMAT", "identity");
            throw drm.refusal("says that the stream has DRM (" + InvalidInputException.printable(scheme)
                    + "), which cannot be recorded");
        }
        String[] halves = info.value().split(",", 2);
        Duration duration = Times.tryParseSeconds(halves[0].strip())
                .filter(length -> length.compareTo(Segment.LONGEST) <= 0)
                .orElse(null);
        if (duration == null) {
            throw info.refusal("has '" + InvalidInputException.printable(halves[0])
                    + "' where a duration of up to an hour belongs");
        }
        Resource.ByteRange part = range == null ? null : byteRange(range, range.value(), rangeEnd);
        rangeEnd = part == null ? 0 : part.offset() + part.length();
        // No request can ask for no bytes, so such a segment does not exist.
        boolean empty = part != null && part.length() == 0;
        Resource media = resource(address.resolve(base, address.value()), empty ? null : part);
        entries.add(new Entry(
                sequence++,
                media,
                init,
                duration,
                halves.length > 1 ? halves[1].strip() : "",
                date,
                discontinuity,
                gap || empty,
                false,
                cue));
        info = null;
        range = null;
        date = null;
        cue = null;
        discontinuity = false;
        gap = false;
        keyIsFresh = false;
    }

    private Resource resource(URI address, Resource.@Nullable ByteRange part) {
        addressChars += address.toString().length();
        return new Resource(
                address,
                part,
                key == null
                        ? null
                        : new Resource.Encryption(
                                key.address(), requireNonNullElse(key.iv(), BigInteger.valueOf(sequence))));
    }

    private static Resource.ByteRange byteRange(Line line, String text, long defaultOffset)
            throws UnrecordableException {
        String[] halves = text.split("@", 2);
        long offset = halves.length > 1 && !halves[1].isEmpty() ? line.wholeNumber(halves[1]) : defaultOffset;
        return new Resource.ByteRange(offset, line.wholeNumber(halves[0]));
    }
}
