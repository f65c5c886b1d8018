/** A stand-in for a Wubloader node. */
@NullMarked
package aircheck.simulator.peer;

import org.jspecify.annotations.NullMarked;
