/** Runs ffmpeg so that its input, its output and its end are all under control. */
@NullMarked
package aircheck.media.process;

import org.jspecify.annotations.NullMarked;
