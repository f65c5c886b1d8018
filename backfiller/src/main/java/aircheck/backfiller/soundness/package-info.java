/** Keeps the archive true: finds and mends damaged files, and buries footage that must go. */
@NullMarked
package aircheck.backfiller.soundness;

import org.jspecify.annotations.NullMarked;
