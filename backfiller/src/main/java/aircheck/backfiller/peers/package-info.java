/** Which nodes this one copies from, and the API that changes that. */
@NullMarked
package aircheck.backfiller.peers;

import org.jspecify.annotations.NullMarked;
