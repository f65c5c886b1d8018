/** A stand-in for Twitch's video, or any HLS server, on loopback and with faults on demand. */
@NullMarked
package aircheck.simulator.twitch;

import org.jspecify.annotations.NullMarked;
