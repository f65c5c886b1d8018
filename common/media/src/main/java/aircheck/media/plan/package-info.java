/** Decides, piece by piece and ahead of need, what is copied and what is encoded. It does no I/O. */
@NullMarked
package aircheck.media.plan;

import org.jspecify.annotations.NullMarked;
