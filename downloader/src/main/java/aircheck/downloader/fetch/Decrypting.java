package aircheck.downloader.fetch;

import static java.util.Objects.requireNonNullElse;

import aircheck.downloader.playlist.UnrecordableException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** Decrypts AES-128 on the way to another body (RFC 8216 5.2). Without a cipher it passes the bytes on. */
final class Decrypting<B extends Body> implements Body {
    private static final int BLOCK = 16;

    private final @Nullable Cipher cipher;
    private final B plain;

    Decrypting(@Nullable Cipher cipher, B plain) {
        this.cipher = cipher;
        this.plain = plain;
    }

    static Cipher cipher(byte[] key, BigInteger iv) throws UnrecordableException {
        if (key.length != BLOCK) {
            throw new UnrecordableException(
                    "the stream's AES-128 key has " + key.length + " bytes, not 16; it may have DRM");
        }
        try {
            Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
            byte[] vector = ByteBuffer.allocate(BLOCK)
                    .putLong(iv.shiftRight(Long.SIZE).longValue())
                    .putLong(iv.longValue())
                    .array();
            cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(vector));
            return cipher;
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException("every Java runtime has AES", impossible);
        }
    }

    B plain() {
        return plain;
    }

    @Override
    public void write(ByteBuffer bytes) throws IOException {
        if (cipher == null) {
            plain.write(bytes);
            return;
        }
        byte[] encrypted = new byte[bytes.remaining()];
        bytes.get(encrypted);
        plain.write(ByteBuffer.wrap(requireNonNullElse(cipher.update(encrypted), new byte[0])));
    }

    @Override
    public void finish() throws IOException {
        try {
            if (cipher != null) {
                plain.write(ByteBuffer.wrap(cipher.doFinal()));
            }
        } catch (GeneralSecurityException wrongKey) {
            throw new UnrecordableException("a segment does not decrypt with the stream's AES-128 key");
        }
        plain.finish();
    }

    @Override
    public void close() throws IOException {
        plain.close();
    }
}
