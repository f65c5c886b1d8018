/** Plays any range of the archive as HLS (RFC 8216). */
@NullMarked
package aircheck.restreamer.playlist;

import org.jspecify.annotations.NullMarked;
