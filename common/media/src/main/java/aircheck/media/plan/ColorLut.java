package aircheck.media.plan;

import aircheck.media.codec.ColorFormat;
import aircheck.media.codec.HdrMetadata;
import aircheck.media.codec.VideoFormat;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A table that takes RGB from one set of primaries and one transfer function to another, and tone-maps HDR into SDR. It is
 * our own because not every build of ffmpeg has zscale, and every node must make the same pictures.
 *
 * @param peakNits the brightest that the source gets
 */
public record ColorLut(int fromPrimaries, int fromTransfer, int toPrimaries, int toTransfer, int peakNits) {
    private static final int POINTS = 33;
    private static final int P3 = 12;
    /** Where the white of SDR stands in HDR (ITU-R BT.2408). */
    private static final double REFERENCE_WHITE_NITS = 203;

    private static final double HLG_PEAK_NITS = 1000;
    /** Up to this share of SDR's white, tone mapping leaves the light as it is. */
    private static final double KNEE = 0.6;

    /** Linear light to BT.2020 (ITU-R BT.2087, SMPTE EG 432-1), and back. */
    private static final double[] BT709_TO_WIDE = {
        0.6274, 0.3293, 0.0433, 0.0691, 0.9195, 0.0114, 0.0164, 0.0880, 0.8956
    };

    private static final double[] P3_TO_WIDE = {0.7538, 0.1986, 0.0476, 0.0457, 0.9418, 0.0125, -0.0012, 0.0176, 0.9836
    };
    private static final double[] WIDE_TO_BT709 = {
        1.6605, -0.5876, -0.0728, -0.1246, 1.1329, -0.0083, -0.0182, -0.1006, 1.1187
    };
    private static final double[] WIDE_TO_P3 = {
        1.3436, -0.2822, -0.0614, -0.0653, 1.0758, -0.0105, 0.0028, -0.0196, 1.0168
    };

    /** The constants of PQ and HLG (ITU-R BT.2100 tables 4 and 5). */
    private static final double M1 = 2610.0 / 16_384;

    private static final double M2 = 2523.0 / 32;
    private static final double C1 = 3424.0 / 4096;
    private static final double C2 = 2413.0 / 128;
    private static final double C3 = 2392.0 / 128;
    private static final double A = 0.17883277;
    private static final double B = 0.28466892;
    private static final double C = 0.55991073;

    /** Empty where a matrix is all that differs. The primaries of SD and HD count as the same, as they do for players. */
    static Optional<ColorLut> between(VideoFormat from, ColorFormat to) {
        ColorLut lut = new ColorLut(gamut(from.color()), curve(from.color()), gamut(to), curve(to), peak(from));
        return lut.fromPrimaries == lut.toPrimaries && lut.fromTransfer == lut.toTransfer
                ? Optional.empty()
                : Optional.of(lut);
    }

    public boolean toneMaps() {
        return fromTransfer != ColorFormat.BT709 && toTransfer == ColorFormat.BT709;
    }

    public String fileName() {
        return "lut-" + fromPrimaries + "-" + fromTransfer + "-" + toPrimaries + "-" + toTransfer + "-" + peakNits
                + ".cube";
    }

    /** The table as a Cube file, in which red changes fastest. */
    public String text() {
        StringBuilder cube = new StringBuilder("LUT_3D_SIZE " + POINTS + "\n");
        for (int i = 0; i < POINTS * POINTS * POINTS; i++) {
            double[] rgb = convert(IntStream.of(i % POINTS, i / POINTS % POINTS, i / POINTS / POINTS)
                    .mapToDouble(point -> point / (POINTS - 1.0))
                    .toArray());
            for (int channel = 0; channel < 3; channel++) {
                cube.append(BigDecimal.valueOf(Math.round(rgb[channel] * 100_000), 5)
                                .toPlainString())
                        .append(channel < 2 ? ' ' : '\n');
            }
        }
        return cube.toString();
    }

    private double[] convert(double[] signal) {
        double[] wide = fromPrimaries == ColorFormat.BT2020
                ? nits(signal)
                : times(fromPrimaries == P3 ? P3_TO_WIDE : BT709_TO_WIDE, nits(signal));
        double[] light = each(
                toPrimaries == ColorFormat.BT2020 ? wide : times(toPrimaries == P3 ? WIDE_TO_P3 : WIDE_TO_BT709, wide),
                nits -> Math.max(0, nits));
        if (toTransfer == ColorFormat.PQ) {
            return each(light, nits -> {
                double power = Math.pow(Math.min(1, nits / 10_000), M1);
                return Math.pow((C1 + C2 * power) / (1 + C3 * power), M2);
            });
        }
        if (toTransfer == ColorFormat.HLG) {
            double gain = Math.pow(Math.max(1e-9, luminance(light) / HLG_PEAK_NITS), -0.2 / 1.2) / HLG_PEAK_NITS;
            return each(
                    each(light, nits -> Math.min(1, nits * gain)),
                    scene -> scene <= 1.0 / 12 ? Math.sqrt(3 * scene) : A * Math.log(12 * scene - B) + C);
        }
        // All three are scaled alike, by the brightest, which keeps the hue.
        double brightest = Math.max(1e-9, Arrays.stream(light).max().orElseThrow() / REFERENCE_WHITE_NITS);
        double gain = (fromTransfer == ColorFormat.BT709 ? 1 : rolledOff(brightest) / brightest) / REFERENCE_WHITE_NITS;
        return each(light, nits -> Math.pow(Math.min(1, nits * gain), 1 / 2.4));
    }

    /** Leaves the knee at a slope of 1, and reaches white at the peak. */
    private double rolledOff(double level) {
        double over = (level - KNEE) / (1 - KNEE);
        double peak = (Math.max(peakNits / REFERENCE_WHITE_NITS, 1) - KNEE) / (1 - KNEE);
        return over <= 0 ? level : Math.min(1, KNEE + (1 - KNEE) * over * (1 + over / (peak * peak)) / (1 + over));
    }

    private double[] nits(double[] signal) {
        if (fromTransfer == ColorFormat.PQ) {
            return each(
                    each(signal, level -> Math.pow(level, 1 / M2)),
                    power -> 10_000 * Math.pow(Math.max(0, power - C1) / (C2 - C3 * power), 1 / M1));
        }
        if (fromTransfer == ColorFormat.HLG) {
            double[] scene =
                    each(signal, level -> level <= 0.5 ? level * level / 3 : (Math.exp((level - C) / A) + B) / 12);
            return each(scene, light -> HLG_PEAK_NITS * Math.pow(luminance(scene), 0.2) * light);
        }
        return each(signal, level -> REFERENCE_WHITE_NITS * Math.pow(level, 2.4));
    }

    private static double luminance(double[] rgb) {
        return 0.2627 * rgb[0] + 0.6780 * rgb[1] + 0.0593 * rgb[2];
    }

    private static double[] each(double[] rgb, DoubleUnaryOperator change) {
        return Arrays.stream(rgb).map(change).toArray();
    }

    private static double[] times(double[] matrix, double[] rgb) {
        return IntStream.of(0, 3, 6)
                .mapToDouble(row -> matrix[row] * rgb[0] + matrix[row + 1] * rgb[1] + matrix[row + 2] * rgb[2])
                .toArray();
    }

    private static int gamut(ColorFormat color) {
        if (color.primaries() == ColorFormat.BT2020
                || (color.primaries() == ColorFormat.UNSPECIFIED && color.isHdr())) {
            return ColorFormat.BT2020;
        }
        return color.primaries() == P3 ? P3 : ColorFormat.BT709;
    }

    private static int curve(ColorFormat color) {
        return color.isHdr() ? color.transfer() : ColorFormat.BT709;
    }

    /** By the content's own account, or else that of the display that it was mastered on. */
    private static int peak(VideoFormat format) {
        HdrMetadata hdr = format.hdr();
        long content = hdr.contentLight().isEmpty() ? 0 : HexFormat.fromHexDigitsToLong(hdr.contentLight(), 0, 4);
        long display = hdr.masteringDisplay().isEmpty()
                ? 0
                : HexFormat.fromHexDigitsToLong(hdr.masteringDisplay(), 32, 40) / 10_000;
        long stated = format.color().transfer() != ColorFormat.PQ ? 0 : content > 0 ? content : display;
        return (int) Math.min(10_000, stated > 0 ? stated : (long) HLG_PEAK_NITS);
    }
}
