/** Joins pieces and audio into TS, MP4, MKV or WebM, at the pace of the reader. */
@NullMarked
package aircheck.media.output;

import org.jspecify.annotations.NullMarked;
