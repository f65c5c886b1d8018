/** What the restreamer's long requests share: their ranges, a bound on their number, and a streamed answer. */
@NullMarked
package aircheck.restreamer.requests;

import org.jspecify.annotations.NullMarked;
