package aircheck.model;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/** The hash that names a file: SHA-256 in URL-safe base64 without padding. */
public final class ContentHash {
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

    public void update(ByteBuffer bytes) {
        digest.update(bytes);
    }

    public String finish() {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(digest.digest());
    }
}
