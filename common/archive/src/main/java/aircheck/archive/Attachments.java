package aircheck.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import aircheck.model.ContentHash;
import aircheck.model.StreamId;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** The images of emotes, and the files that chat links to. */
public final class Attachments {
    static final String EMOTES = "emotes";
    static final String MEDIA = "media";

    private final Path root;

    public Attachments(Archive archive) {
        root = archive.root();
    }

    /** @param image such as {@code dark-1.0} */
    public boolean hasEmote(String id, String image) {
        return Files.exists(emote(id, image));
    }

    public void storeEmote(String id, String image, byte[] content) throws IOException {
        try (PendingFile file = new PendingFile(root.resolve(EMOTES))) {
            file.write(ByteBuffer.wrap(content));
            file.publish(emote(id, image));
        }
    }

    public boolean hasLink(String url) {
        return !Archive.names(linkFolder(url)).isEmpty();
    }

    public PendingFile beginLink() throws IOException {
        return new PendingFile(root.resolve(MEDIA));
    }

    public Path commitLink(PendingFile file, String url, String extension) throws IOException {
        Path target = linkFolder(url).resolve(file.finishHash() + "." + extension);
        file.publish(target);
        return target;
    }

    private Path emote(String id, String image) {
        return root.resolve(EMOTES)
                .resolve(StreamId.requireFileName("emote", id))
                .resolve(StreamId.requireFileName("image", image));
    }

    private Path linkFolder(String url) {
        return root.resolve(MEDIA).resolve(ContentHash.of(url.getBytes(UTF_8)));
    }
}
