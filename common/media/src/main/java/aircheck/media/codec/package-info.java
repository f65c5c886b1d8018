/** What a cut must know of H.264, HEVC and AAC: where decoding can begin, the picture's size, and silence. */
@NullMarked
package aircheck.media.codec;

import org.jspecify.annotations.NullMarked;
