package aircheck.media.container;

import aircheck.media.codec.Bytes;
import aircheck.media.codec.SoundFormat;

/** One frame of AAC without its header; for other codecs, only a time at which there is sound. */
public record SoundFrame(long pts, SoundFormat format, Bytes data) {
    public SoundFrame at(long newPts) {
        return new SoundFrame(newPts, format, data);
    }
}
