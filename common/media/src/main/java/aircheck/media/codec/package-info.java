/** What must be known of H.264, HEVC, MPEG-2 and AAC to cut them: one small class for each piece of a standard. */
@NullMarked
package aircheck.media.codec;

import org.jspecify.annotations.NullMarked;
