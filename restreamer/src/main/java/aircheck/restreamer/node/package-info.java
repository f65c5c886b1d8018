/** The front door's view of the whole node: its status, and the routes that other services own. */
@NullMarked
package aircheck.restreamer.node;

import org.jspecify.annotations.NullMarked;
