/** Cuts, frames and waveforms over HTTP: bounded in number, streamed, and stopped when the client leaves. */
@NullMarked
package aircheck.restreamer.cut;

import org.jspecify.annotations.NullMarked;
