package aircheck.cutter.assets;

import aircheck.cutter.database.Database;
import aircheck.media.preview.Picture;
import aircheck.model.ContentHash;
import aircheck.model.InvalidInputException;
import aircheck.model.JsonInput;
import com.fasterxml.jackson.databind.JsonNode;
import jakarta.inject.Singleton;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;

/** Uploaded files, by their hash. Every method needs a transaction. */
@Singleton
public final class Assets {
    private static final Pattern HASH = Pattern.compile("[\\w-]{43}");

    private final Database database;

    Assets(Database database) {
        this.database = database;
    }

    /** Returns its hash. */
    public String store(byte[] content, String mediaType) {
        String hash = ContentHash.of(content);
        database.update("insert into assets values (?1, ?2, ?3) on conflict do nothing", hash, mediaType, content);
        return hash;
    }

    /** Takes a PNG or JPEG as base64, as a data URL or by the hash of an asset, and returns its hash. */
    public String acceptImage(String field, JsonNode value) {
        String text = JsonInput.text(field, value, Integer.MAX_VALUE);
        byte[] content = HASH.matcher(text).matches()
                ? content(text)
                        .orElseThrow(() ->
                                new InvalidInputException(field, text, "is not an asset; POST the file to /api/assets"))
                : decode(field, text);
        String type = Picture.read(field, content).mediaType();
        if (type.equals("image/gif")) {
            throw new InvalidInputException(field, "must be a PNG or a JPEG");
        }
        return store(content, type);
    }

    /** The hash in {@code asset:HASH}, which is how an edit names one. */
    public String require(String field, String src) {
        String hash = src.replaceFirst("^asset:", "");
        if (hash.equals(src) || mediaType(hash).isEmpty()) {
            throw new InvalidInputException(
                    field,
                    src,
                    "must be asset:HASH of a file that was sent to POST /api/assets, a data URL or a public URL");
        }
        return hash;
    }

    public Optional<byte[]> content(String hash) {
        return column(byte[].class, "content", hash);
    }

    public Optional<String> mediaType(String hash) {
        return column(String.class, "media_type", hash);
    }

    private <T> Optional<T> column(Class<T> type, String name, String hash) {
        return HASH.matcher(hash).matches()
                ? database.query(Object.class, "select " + name + " from assets where hash = ?1", hash)
                        .uniqueResultOptional()
                        .map(type::cast)
                : Optional.empty();
    }

    private static byte[] decode(String field, String text) {
        try {
            return Base64.getDecoder()
                    .decode(text.replaceFirst("^data:[^,]*;base64,", "").replaceAll("\\s", ""));
        } catch (IllegalArgumentException notBase64) {
            throw new InvalidInputException(field, "must be an image in base64, a data URL, or the hash of an asset");
        }
    }
}
