/** Decides, across reloads of a playlist, which segments are new, when each one began, and which are ads. No I/O. */
@NullMarked
package aircheck.downloader.tracking;

import org.jspecify.annotations.NullMarked;
