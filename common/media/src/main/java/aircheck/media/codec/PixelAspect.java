package aircheck.media.codec;

import java.math.BigInteger;

/** The width of a pixel against its height, in lowest terms. */
public record PixelAspect(int width, int height) {
    public static final PixelAspect SQUARE = new PixelAspect(1, 1);

    /** Square for anything that is unspecified or absurd. */
    public static PixelAspect of(long width, long height) {
        if (width <= 0 || height <= 0 || width > 8 * height || height > 8 * width) {
            return SQUARE;
        }
        long common = BigInteger.valueOf(width).gcd(BigInteger.valueOf(height)).longValue();
        long across = width / common;
        long down = height / common;
        // Both standards have 16 bits for each.
        return Math.max(across, down) > 0xFFFF ? of(across / 2, down / 2) : new PixelAspect((int) across, (int) down);
    }

    public double ratio() {
        return (double) width / height;
    }
}
