/** Makes the pieces that must be encoded: one pool of encoders, hardware, lending and checkpoints. */
@NullMarked
package aircheck.media.encode;

import org.jspecify.annotations.NullMarked;
