/** Reads and merges a channel's chat files. A minute can be far larger than memory, so only an index of it is held. */
@NullMarked
package aircheck.archive.chat;

import org.jspecify.annotations.NullMarked;
