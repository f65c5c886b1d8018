/** Turns ranges of the archive into a file, a frame or a waveform. A smart cut copies whole groups of pictures and re-encodes only the broken ones. */
@NullMarked
package aircheck.media.cut;

import org.jspecify.annotations.NullMarked;
