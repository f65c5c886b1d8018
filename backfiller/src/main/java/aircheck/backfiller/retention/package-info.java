/** Removes the oldest hours, when it is told to, and never a pinned one. */
@NullMarked
package aircheck.backfiller.retention;

import org.jspecify.annotations.NullMarked;
