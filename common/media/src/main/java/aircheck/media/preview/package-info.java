/** Frames, thumbnails and waveforms. */
@NullMarked
package aircheck.media.preview;

import org.jspecify.annotations.NullMarked;
