/** Turns the archive or a file into whole frames with true times and a full format. Every oddity of real streams ends here. */
@NullMarked
package aircheck.media.footage;

import org.jspecify.annotations.NullMarked;
