/** Reads the archive's chat for people: a range, a search, how busy it was, and captions for a cut. */
@NullMarked
package aircheck.restreamer.chat;

import org.jspecify.annotations.NullMarked;
