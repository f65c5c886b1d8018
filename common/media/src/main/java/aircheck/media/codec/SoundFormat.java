package aircheck.media.codec;

/**
 * What must be equal for two stretches of AAC to follow each other in one file. HE-AAC counts as its
 * low-complexity core, as it does in a transport stream.
 *
 * @param channelLayout the channel configuration of ISO 14496-3, 1 to 7
 */
public record SoundFormat(int sampleRate, int channelLayout) {
    /** Not AAC-LC in a standard layout, so only ffmpeg can read it. */
    public static final SoundFormat FOREIGN = new SoundFormat(0, 0);

    public static final SoundFormat STEREO_48K = new SoundFormat(48_000, 2);
    public static final int SAMPLES_PER_FRAME = 1024;

    public boolean isAac() {
        return channelLayout > 0;
    }

    public int channels() {
        return channelLayout == 7 ? 8 : channelLayout;
    }

    /** How long this many frames last, in 90 kHz ticks. */
    public long ticks(long frames) {
        return Ticks.rescale(frames * SAMPLES_PER_FRAME, sampleRate);
    }
}
