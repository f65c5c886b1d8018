/** Stand-ins for what a node cannot control: the show, Twitch, and time. */
@NullMarked
package aircheck.simulator;

import org.jspecify.annotations.NullMarked;
