/** A stand-in for Twitch's chat on loopback, over TCP, TLS or a WebSocket, with faults on demand. */
@NullMarked
package aircheck.simulator.chat;

import org.jspecify.annotations.NullMarked;
