/** Runs ffmpeg, and ends one that has stopped making progress. */
@NullMarked
package aircheck.media.process;

import org.jspecify.annotations.NullMarked;
