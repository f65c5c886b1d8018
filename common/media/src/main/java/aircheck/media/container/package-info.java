/** Takes frames out of MPEG-TS, fragmented MP4 and packed audio, and puts them into MPEG-TS and MP4. */
@NullMarked
package aircheck.media.container;

import org.jspecify.annotations.NullMarked;
