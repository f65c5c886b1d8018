package aircheck.downloader.fetch;

import static java.util.Objects.requireNonNullElse;

import aircheck.model.playlist.UnrecordableException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.function.IntConsumer;
import javax.crypto.Cipher;
import org.jspecify.annotations.Nullable;

/** Decrypts AES-128 on the way to another body (RFC 8216 5.2). Without a cipher it passes the bytes on. */
final class Decrypting<B extends Body> implements Body {
    private final @Nullable Cipher cipher;
    private final B plain;
    private final IntConsumer progress;

    Decrypting(@Nullable Cipher cipher, B plain, IntConsumer progress) {
        this.progress = progress;
        this.cipher = cipher;
        this.plain = plain;
    }

    B plain() {
        return plain;
    }

    @Override
    public void write(ByteBuffer bytes) throws IOException {
        progress.accept(bytes.remaining());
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
