/** A show whose frames carry their own numbers and whose sound beeps on each second, and a reader for both. */
@NullMarked
package aircheck.simulator.show;

import org.jspecify.annotations.NullMarked;
