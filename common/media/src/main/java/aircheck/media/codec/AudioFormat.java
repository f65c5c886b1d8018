package aircheck.media.codec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What must be equal for two stretches of audio to follow each other in one track.
 *
 * @param sampleRate of AAC's core, which with SBR is half of what is heard
 * @param channelLayout the channel configuration of ISO 14496-3, 1 to 7
 * @param sbr whether it is HE-AAC
 * @param foreign for anything but AAC-LC and HE-AAC in a standard layout, which only ffmpeg can read; the rest is then 0
 */
public record AudioFormat(
        int sampleRate,
        int channelLayout,
        boolean sbr,
        @Nullable TrackConfig foreign) {
    public static final AudioFormat STEREO_48K = lowComplexity(48_000, 2);
    public static final int SAMPLES_PER_FRAME = 1024;
    /** ffmpeg's names for the channel configurations. */
    public static final List<String> LAYOUTS = List.of("", "mono", "stereo", "3.0", "4.0", "5.0", "5.1", "7.1");

    public static AudioFormat lowComplexity(int sampleRate, int channelLayout) {
        return new AudioFormat(sampleRate, channelLayout, false, null);
    }

    public static AudioFormat of(TrackConfig foreign) {
        return new AudioFormat(0, 0, false, foreign);
    }

    public boolean isAac() {
        return foreign == null;
    }

    /**
     * AAC-LC at the rate and layout that a decoder gives. One channel with SBR is heard as two, since parametric stereo may
     * begin in any frame.
     */
    public AudioFormat decoded() {
        return sbr ? lowComplexity(2 * sampleRate, Math.max(2, channelLayout)) : this;
    }

    public AudioFormat withSbr(boolean has) {
        return new AudioFormat(sampleRate, channelLayout, has, foreign);
    }

    public String codecName() {
        return foreign == null ? "AAC" : foreign.codecName();
    }

    public int channels() {
        return channelLayout == 7 ? 8 : channelLayout;
    }

    public String layoutName() {
        return LAYOUTS.get(channelLayout);
    }

    /** How long this many frames of AAC last, in 90 kHz ticks. */
    public long ticks(long frames) {
        return Ticks.rescale(frames * SAMPLES_PER_FRAME, sampleRate);
    }
}
