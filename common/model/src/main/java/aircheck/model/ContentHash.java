package aircheck.model;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The hash that names a file: SHA-256 in URL-safe base64 without padding. */
public final class ContentHash {
    private static final Pattern IN_NAME = Pattern.compile("(?:.*-)?([\\w-]{43})\\.(?!tombstone)\\w+");

    private final MessageDigest digest;

    public ContentHash() {
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every Java runtime has SHA-256", impossible);
        }
    }

    public static String of(byte[] content) {
        ContentHash hash = new ContentHash();
        hash.update(ByteBuffer.wrap(content));
        return hash.finish();
    }

    /** The hash that a file's name says its content has. */
    public static Optional<String> inName(String fileName) {
        Matcher name = IN_NAME.matcher(fileName);
        return name.matches() ? Optional.of(name.group(1)) : Optional.empty();
    }

    public void update(ByteBuffer bytes) {
        digest.update(bytes);
    }

    public String finish() {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(digest.digest());
    }
}
