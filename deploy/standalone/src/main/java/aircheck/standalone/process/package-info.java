/** Keeps processes running, merges what they print, and leaves none behind. */
@NullMarked
package aircheck.standalone.process;

import org.jspecify.annotations.NullMarked;
