package aircheck.media.preview;

import static java.util.Objects.requireNonNullElse;

import aircheck.archive.Png;
import aircheck.model.InvalidInputException;
import aircheck.model.Rectangle;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Iterator;
import java.util.Locale;
import java.util.Set;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.jspecify.annotations.Nullable;

/** A PNG, JPEG or GIF whose size has been checked before any of it is decoded. */
public final class Picture {
    private static final int LONGEST_SIDE = 4096;
    private static final Set<String> FORMATS = Set.of("png", "jpeg", "gif");

    private final String format;
    private final BufferedImage image;

    private Picture(String format, BufferedImage image) {
        this.format = format;
        this.image = image;
    }

    public static Picture read(String field, byte[] content) {
        try (MemoryCacheImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(content))) {
            Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
            ImageReader reader = readers.hasNext() ? readers.next() : null;
            String format = reader == null ? "" : reader.getFormatName().toLowerCase(Locale.ROOT);
            if (reader == null || !FORMATS.contains(format)) {
                throw new InvalidInputException(field, "must be a PNG, JPEG or GIF image");
            }
            reader.setInput(in);
            if (Math.max(reader.getWidth(0), reader.getHeight(0)) > LONGEST_SIDE) {
                throw new InvalidInputException(
                        field,
                        reader.getWidth(0) + "x" + reader.getHeight(0),
                        "may be at most " + LONGEST_SIDE + " pixels a side");
            }
            return new Picture(format, reader.read(0));
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException damaged) {
            throw new InvalidInputException(field, "is a damaged image; save it again as PNG or JPEG");
        }
    }

    public String mediaType() {
        return "image/" + format;
    }

    public int width() {
        return image.getWidth();
    }

    public int height() {
        return image.getHeight();
    }

    public byte[] png() throws IOException {
        return Png.of(image);
    }

    /**
     * A thumbnail with this picture as its template: part of a frame, scaled into place, shows wherever
     * the template is transparent.
     *
     * @param crop of the frame; null for all of it
     * @param location in the template; null for all of it
     */
    public byte[] over(Picture frame, @Nullable Rectangle crop, @Nullable Rectangle location) throws IOException {
        Rectangle from = requireNonNullElse(crop, new Rectangle(0, 0, frame.width(), frame.height()));
        Rectangle to = requireNonNullElse(location, new Rectangle(0, 0, width(), height()));
        from.requireInside("crop", frame.width(), frame.height());
        to.requireInside("location", width(), height());
        BufferedImage part = frame.image.getSubimage(from.left(), from.top(), from.width(), from.height());
        // In halves, because one bicubic step looks at too few pixels to shrink a picture much.
        while (part.getWidth() > 2 * to.width() && part.getHeight() > 2 * to.height()) {
            part = drawn(
                    part,
                    part.getWidth() / 2,
                    part.getHeight() / 2,
                    new Rectangle(0, 0, part.getWidth() / 2, part.getHeight() / 2));
        }
        BufferedImage thumbnail = drawn(part, width(), height(), to);
        thumbnail.createGraphics().drawImage(image, 0, 0, null);
        return Png.of(thumbnail);
    }

    private static BufferedImage drawn(BufferedImage source, int width, int height, Rectangle place) {
        BufferedImage canvas = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        Graphics2D pen = canvas.createGraphics();
        pen.setRenderingHint(RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BICUBIC);
        pen.drawImage(source, place.left(), place.top(), place.width(), place.height(), null);
        return canvas;
    }
}
